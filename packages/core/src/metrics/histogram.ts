import type {
  Exemplar,
  ExplicitBuckets,
  HistogramSnapshot,
  HistogramStatistics,
  Timer,
} from '../api/metrics.js';
import { operand } from '../buckets/bucket-index.js';
import type { ExplicitLimits } from '../buckets/explicit-limits.js';
import { FrozenHistogram } from '../buckets/frozen-histogram.js';
import { NOTHING_PACKED, type Packed, pack, unpack } from '../buckets/packed.js';
import { Slice } from '../buckets/slice.js';
import { isSoundSnapshot } from '../buckets/snapshot-check.js';
import { mergeSnapshots } from '../buckets/snapshots.js';
import { BucketStatistics } from '../buckets/statistics.js';
import { isThenable } from '../support/promises.js';
import type { Ticker } from '../support/ticker.js';
import { takeExemplar } from './exemplars.js';
import type { Family, Series } from './family.js';

/** The window moves in this many steps, so a value stays for at least five sixths of it. */
const SLICES: number = 6;
const NO_SLICES: readonly ClosedSlice[] = [];
const NO_COUNTS: number[] = [];

interface ClosedSlice {
  readonly epoch: number;
  readonly values: Packed;
}

/** The default histogram and the timer. An update touches only the live slice; reading adds up the rest. */
export class HistogramMetric implements Timer, Series {
  family: Family;
  protected readonly limits: ExplicitLimits | undefined;
  private readonly bucketCounts: number[];
  private readonly ticker: Ticker;
  private epoch: number;
  private readonly live: Slice = new Slice();
  /** Snapshots merged in during the live slice. */
  private merged: Packed = NOTHING_PACKED;
  /** Closed slices that are still in the window. */
  private recent: readonly ClosedSlice[] = NO_SLICES;
  /** All closed slices. */
  private past: Packed = NOTHING_PACKED;

  constructor(family: Family, limits: ExplicitLimits | undefined, window: number) {
    this.family = family;
    this.limits = limits;
    this.bucketCounts = limits === undefined ? NO_COUNTS : new Array(limits.limits.length + 1).fill(0);
    this.ticker = family.hub.ticker(window / SLICES);
    this.epoch = this.ticker.epoch;
  }

  get kind(): 'histogram' {
    return 'histogram';
  }

  update(value: number): void {
    if (Number.isFinite(value)) {
      operand[0] = value;
      this.addOperand();
    } else this.salvage(value);
  }

  merge(snapshot: HistogramSnapshot): void {
    if (!isSoundSnapshot(snapshot, this.limits?.limits)) {
      this.family.salvage(snapshot, 'a snapshot whose counts add up, with the same bucket limits');
      return;
    }
    if (snapshot.count === 0) return;
    if (this.epoch !== this.ticker.epoch) this.closeSlice();
    this.merged = pack(mergeSnapshots([unpack(this.merged), snapshot]));
    for (const [bucket, count] of this.bucketCounts.entries()) {
      this.bucketCounts[bucket] = count + (snapshot.buckets?.counts[bucket] ?? 0);
    }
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
    return this.past[0] + this.merged[0] + this.live.count;
  }

  getSum(): number {
    return this.past[1] + (this.merged[1] + this.live.sum);
  }

  getStatistics(): HistogramStatistics {
    if (this.epoch !== this.ticker.epoch) this.closeSlice();
    const closed = this.recent.map((slice: ClosedSlice): HistogramSnapshot => unpack(slice.values));
    return new BucketStatistics(mergeSnapshots([...closed, this.current()]));
  }

  getBuckets(): ExplicitBuckets | undefined {
    return this.limits && { limits: this.limits.limits, counts: this.bucketCounts.slice() };
  }

  getSnapshot(): HistogramSnapshot {
    return { ...mergeSnapshots([unpack(this.past), this.current()]), buckets: this.getBuckets() };
  }

  frozen(): FrozenHistogram {
    const last = pack(this.current());
    const window = this.windowWith(last).map((slice: ClosedSlice): Packed => slice.values);
    return new FrozenHistogram(this.past, last, window, this.getBuckets());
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

  private addOperand(): void {
    if (this.epoch !== this.ticker.epoch) this.closeSlice();
    this.live.addOperand();
    if (this.limits !== undefined) {
      const bucket = this.limits.operandBucket();
      this.bucketCounts[bucket] = (this.bucketCounts[bucket] as number) + 1;
    }
  }

  private salvage(value: unknown): void {
    const salvaged = this.family.salvage(value);
    if (salvaged !== undefined) this.update(salvaged);
  }

  private current(): HistogramSnapshot {
    return this.merged[0] === 0 ? this.live.read() : mergeSnapshots([unpack(this.merged), this.live.read()]);
  }

  /** The slices that are in the window now, given the values of the live one. */
  private windowWith(values: Packed): ClosedSlice[] {
    const slices = values[0] === 0 ? this.recent : [...this.recent, { epoch: this.epoch, values }];
    // The second copy sheds the spare capacity of the first.
    return slices.filter((slice: ClosedSlice): boolean => slice.epoch > this.ticker.epoch - SLICES).slice();
  }

  private closeSlice(): void {
    const values = this.current();
    this.recent = this.windowWith(pack(values));
    if (values.count > 0) this.past = pack(mergeSnapshots([unpack(this.past), values]));
    this.epoch = this.ticker.epoch;
    this.merged = NOTHING_PACKED;
    this.live.clear();
  }
}

/** A class of its own, so that registries without an exemplar source pay nothing. */
export class ExemplarHistogram extends HistogramMetric {
  private readonly exemplars: Exemplar[] = [];

  override update(value: number): void {
    super.update(value);
    const exemplar = Number.isFinite(value) ? takeExemplar(this.family, value) : undefined;
    if (exemplar === undefined) return;
    // Again, since the exemplar source may have recorded something itself.
    operand[0] = value;
    this.exemplars[this.limits?.operandBucket() ?? 0] = exemplar;
  }

  getExemplars(): readonly Exemplar[] {
    return this.exemplars.filter(Boolean);
  }
}
