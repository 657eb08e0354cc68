import type {
  Exemplar,
  ExplicitBuckets,
  HistogramSnapshot,
  HistogramStatistics,
  Timer,
} from '../api/metrics.js';
import type { ExplicitLimits } from '../buckets/explicit-limits.js';
import { Slice } from '../buckets/slice.js';
import { isSoundSnapshot } from '../buckets/snapshot-check.js';
import { EMPTY_SNAPSHOT, mergeSnapshots } from '../buckets/snapshots.js';
import { BucketStatistics } from '../buckets/statistics.js';
import { isThenable } from '../support/promises.js';
import type { Ticker } from '../support/ticker.js';
import { takeExemplar } from './exemplars.js';
import type { Family, Series } from './family.js';

/** The window moves in this many steps, so a value stays for at least five sixths of it. */
const SLICES: number = 6;
const NO_SLICES: readonly ClosedSlice[] = [];
const NO_COUNTS: Float64Array = new Float64Array(0);

interface ClosedSlice {
  readonly epoch: number;
  readonly values: HistogramSnapshot;
}

/** The default histogram and the timer. An update touches only the live slice; reading adds up the rest. */
export class HistogramMetric implements Timer, Series {
  family: Family;
  protected readonly limits: ExplicitLimits | undefined;
  private readonly bucketCounts: Float64Array;
  private readonly ticker: Ticker;
  private epoch: number;
  private readonly live: Slice = new Slice();
  /** Snapshots merged in during the live slice. */
  private merged: HistogramSnapshot = EMPTY_SNAPSHOT;
  /** Closed slices that are still in the window. */
  private recent: readonly ClosedSlice[] = NO_SLICES;
  /** All closed slices. */
  private past: HistogramSnapshot = EMPTY_SNAPSHOT;

  constructor(family: Family, limits: ExplicitLimits | undefined, window: number) {
    this.family = family;
    this.limits = limits;
    this.bucketCounts = limits === undefined ? NO_COUNTS : new Float64Array(limits.limits.length + 1);
    this.ticker = family.hub.ticker(window / SLICES);
    this.epoch = this.ticker.epoch;
  }

  get kind(): 'histogram' {
    return 'histogram';
  }

  update(value: number): void {
    if (!Number.isFinite(value)) {
      const salvaged = this.family.salvage(value);
      if (salvaged !== undefined) this.update(salvaged);
      return;
    }
    if (this.epoch !== this.ticker.epoch) this.closeSlice();
    this.live.add(value);
    if (this.limits !== undefined) {
      const bucket = this.limits.bucketOf(value);
      this.bucketCounts[bucket] = (this.bucketCounts[bucket] as number) + 1;
    }
  }

  merge(snapshot: HistogramSnapshot): void {
    if (!isSoundSnapshot(snapshot, this.limits?.limits)) {
      this.family.salvage(snapshot, 'a snapshot whose counts add up, with the same bucket limits');
      return;
    }
    if (snapshot.count === 0) return;
    if (this.epoch !== this.ticker.epoch) this.closeSlice();
    this.merged = mergeSnapshots([this.merged, snapshot]);
    this.bucketCounts.set(
      this.bucketCounts.map((count, bucket) => count + (snapshot.buckets?.counts[bucket] ?? 0)),
    );
  }

  start(): () => number {
    const { clock } = this.family.hub;
    const started = clock.now();
    let seconds: number | undefined;
    return (): number => {
      if (seconds === undefined) {
        seconds = (clock.now() - started) / 1000;
        this.update(seconds);
      }
      return seconds;
    };
  }

  time<T>(work: () => T): T {
    const { clock } = this.family.hub;
    const started = clock.now();
    let pending = false;
    try {
      const result = work();
      pending = isThenable(result);
      return pending ? (this.timeUntilSettled(result as PromiseLike<unknown>, started) as T) : result;
    } finally {
      if (!pending) this.update((clock.now() - started) / 1000);
    }
  }

  getCount(): number {
    return this.past.count + this.merged.count + this.live.count;
  }

  getSum(): number {
    return this.past.sum + this.merged.sum + this.live.sum;
  }

  getStatistics(): HistogramStatistics {
    if (this.epoch !== this.ticker.epoch) this.closeSlice();
    const closed = this.recent.map((slice: ClosedSlice): HistogramSnapshot => slice.values);
    return new BucketStatistics(mergeSnapshots([...closed, this.merged, this.live.read()]));
  }

  getBuckets(): ExplicitBuckets | undefined {
    if (this.limits === undefined) return undefined;
    const counts: number[] = new Array(this.bucketCounts.length);
    for (let bucket = 0; bucket < counts.length; bucket++)
      counts[bucket] = this.bucketCounts[bucket] as number;
    return { limits: this.limits.limits, counts };
  }

  getSnapshot(): HistogramSnapshot {
    return { ...mergeSnapshots([this.past, this.merged, this.live.read()]), buckets: this.getBuckets() };
  }

  activity(): number {
    return this.getCount();
  }

  // Returns a new promise, so that a rejection that the caller ignores is still reported as unhandled.
  private async timeUntilSettled(result: PromiseLike<unknown>, started: number): Promise<unknown> {
    try {
      return await result;
    } finally {
      this.update((this.family.hub.clock.now() - started) / 1000);
    }
  }

  private closeSlice(): void {
    const values = mergeSnapshots([this.merged, this.live.read()]);
    const closed = values.count === 0 ? this.recent : [...this.recent, { epoch: this.epoch, values }];
    this.epoch = this.ticker.epoch;
    this.recent = closed.filter((slice: ClosedSlice): boolean => slice.epoch > this.epoch - SLICES);
    this.past = mergeSnapshots([this.past, values]);
    this.merged = EMPTY_SNAPSHOT;
    this.live.clear();
  }
}

/** A class of its own, so that registries without an exemplar source pay nothing. */
export class ExemplarHistogram extends HistogramMetric {
  private readonly exemplars: Exemplar[] = [];

  override update(value: number): void {
    super.update(value);
    const exemplar = Number.isFinite(value) ? takeExemplar(this.family, value) : undefined;
    if (exemplar !== undefined) this.exemplars[this.limits?.bucketOf(value) ?? 0] = exemplar;
  }

  getExemplars(): readonly Exemplar[] {
    return this.exemplars.filter(Boolean);
  }
}
