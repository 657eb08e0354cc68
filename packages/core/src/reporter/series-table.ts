import type { ExplicitBuckets, Metric } from '../api/metrics.js';
import type { SeriesReading, SeriesTable, SeriesTableOptions, Totals } from '../api/reporters.js';
import { type Packed, pack, unpack } from '../buckets/packed.js';
import { subtractSnapshot } from '../buckets/snapshots.js';
import { canContinue, canMerge, freeze, Twins } from './combine.js';

/** Limits how many removed series wait for delivery. */
export interface RemovedBudget {
  reserve(): boolean;
  release(): void;
  dropped(reason: 'full' | 'replaced'): void;
}

/** Totals as they are kept from one report to the next. */
interface Baseline {
  readonly count: number;
  readonly sum: number | undefined;
  readonly packed?: Packed;
  readonly buckets?: ExplicitBuckets | undefined;
}

interface State<T> {
  data: T;
  baseline: Baseline | undefined;
}

const NOTHING: Totals = { count: 0, sum: undefined, snapshot: undefined };

function totalsOf(metric: Metric, withSnapshot: boolean): Totals {
  switch (metric.kind) {
    case 'gauge':
      return NOTHING;
    case 'distribution': {
      const { count, sum } = metric.getStatistics();
      return { count, sum, snapshot: undefined };
    }
    case 'histogram':
      return {
        count: metric.getCount(),
        sum: metric.getSum(),
        snapshot: withSnapshot ? metric.getSnapshot() : undefined,
      };
    default:
      return { count: metric.getCount(), sum: undefined, snapshot: undefined };
  }
}

function difference(total: Totals, baseline: Baseline | undefined): Totals {
  if (baseline === undefined || total === NOTHING) return total;
  const earlier = baseline.packed && { ...unpack(baseline.packed), buckets: baseline.buckets };
  return {
    count: total.count - baseline.count,
    sum: total.sum === undefined ? undefined : total.sum - (baseline.sum ?? 0),
    snapshot: total.snapshot && earlier ? subtractSnapshot(total.snapshot, earlier) : total.snapshot,
  };
}

function baselineOf(total: Totals): Baseline {
  const { count, sum, snapshot } = total;
  return snapshot === undefined ? total : { count, sum, packed: pack(snapshot), buckets: snapshot.buckets };
}

class Reading<T> implements SeriesReading<T> {
  readonly metric: Metric;
  readonly removed: boolean;
  readonly total: Totals;
  private readonly baseline: Baseline | undefined;
  private difference: Totals | undefined = undefined;
  private readonly table: Table<T>;
  private readonly key: string;
  private readonly state: State<T>;

  constructor(
    table: Table<T>,
    key: string,
    state: State<T>,
    metric: Metric,
    removed: boolean,
    total: Totals,
  ) {
    this.table = table;
    this.key = key;
    this.state = state;
    this.metric = metric;
    this.removed = removed;
    this.total = total;
    this.baseline = state.baseline;
  }

  // Cumulative reporters never ask.
  get delta(): Totals {
    this.difference ??= difference(this.total, this.baseline);
    return this.difference;
  }

  get data(): T {
    return this.state.data;
  }

  commit(): void {
    this.state.baseline = baselineOf(this.total);
    // If the series came back or changed since, there is more to deliver.
    if (this.removed && this.table.metrics.get(this.key) === this.metric) this.table.forget(this.key);
  }
}

/** A plain series costs one map entry. All else lives in side tables, which are made when first needed. */
export class Table<T> implements SeriesTable<T> {
  readonly metrics: Map<string, Metric> = new Map();
  private states: Map<string, State<T>> | undefined = undefined;
  private twins: Map<string, Twins> | undefined = undefined;
  /** Metrics that cannot be merged with the holder of their key, in order of arrival. */
  private queued: Map<string, Map<Metric, T>> | undefined = undefined;
  private removed: Set<string> | undefined = undefined;
  private readonly budget: RemovedBudget;
  private readonly keepRemoved: boolean | (() => boolean);
  private readonly snapshots: boolean;

  constructor(budget: RemovedBudget, options: SeriesTableOptions) {
    this.budget = budget;
    this.keepRemoved = options.keepRemoved ?? true;
    this.snapshots = options.snapshots ?? false;
  }

  add(key: string, metric: Metric, data?: T): boolean {
    const holder = this.metrics.get(key);
    if (holder === undefined) {
      this.metrics.set(key, metric);
      if (data !== undefined) this.stateOf(key).data = data;
    } else if (this.removed?.has(key)) this.succeed(key, holder, metric, data as T);
    else if (canMerge(holder, metric)) this.twinsOf(key, holder).live.add(metric);
    else {
      this.queued ??= new Map();
      this.queued.set(key, (this.queued.get(key) ?? new Map()).set(metric, data));
      return false;
    }
    return true;
  }

  remove(key: string, metric: Metric): void {
    const queue = this.queued?.get(key);
    if (queue?.delete(metric)) {
      if (queue.size === 0) this.queued?.delete(key);
      return;
    }
    const holder = this.metrics.get(key);
    const twins = this.twins?.get(key);
    if (holder === undefined || !(twins?.live.has(metric) ?? holder === metric)) return;
    if (twins !== undefined && twins.live.size > 1) {
      twins.retire(metric);
      return;
    }
    this.end(key, holder);
    this.queued?.delete(key);
    for (const [next, data] of queue ?? []) this.add(key, next, data);
  }

  read(key: string): SeriesReading<T> | undefined {
    const metric = this.metrics.get(key);
    if (metric === undefined) return undefined;
    const isRemoved = this.removed?.has(key) ?? false;
    return new Reading(this, key, this.stateOf(key), metric, isRemoved, totalsOf(metric, this.snapshots));
  }

  forget(key: string): void {
    if (this.removed?.delete(key)) this.budget.release();
    this.metrics.delete(key);
    this.states?.delete(key);
  }

  private end(key: string, holder: Metric): void {
    const keep = typeof this.keepRemoved === 'function' ? this.keepRemoved() : this.keepRemoved;
    if (keep && this.budget.reserve()) {
      this.metrics.set(key, freeze(holder));
      this.removed ??= new Set();
      this.removed.add(key);
    } else {
      if (keep) this.budget.dropped('full');
      this.forget(key);
    }
    this.twins?.delete(key);
  }

  /** A series has come back before its last values were delivered. */
  private succeed(key: string, last: Metric, metric: Metric, data: T): void {
    const isLevel = last.kind === 'gauge' || last.kind === 'upDownCounter';
    if (isLevel || !canContinue(last, metric)) {
      if (!isLevel) this.budget.dropped('replaced');
      this.forget(key);
      this.add(key, metric, data);
      return;
    }
    this.removed?.delete(key);
    this.budget.release();
    this.twinsOf(key, metric).retired = last;
  }

  private twinsOf(key: string, first: Metric): Twins {
    this.twins ??= new Map();
    let twins = this.twins.get(key);
    if (twins === undefined) {
      twins = new Twins();
      twins.live.add(first);
      this.twins.set(key, twins);
      this.metrics.set(key, twins.sum(first.kind));
    }
    return twins;
  }

  private stateOf(key: string): State<T> {
    this.states ??= new Map();
    let state = this.states.get(key);
    if (state === undefined) {
      state = { data: undefined as T, baseline: undefined };
      this.states.set(key, state);
    }
    return state;
  }
}
