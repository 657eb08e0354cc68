// Metrics made from other metrics: the frozen last values of one, and the sum of several.
import type {
  CounterReader,
  DistributionReader,
  DistributionStatistics,
  Exemplar,
  ExplicitBuckets,
  HistogramReader,
  HistogramSnapshot,
  HistogramStatistics,
  MeterReader,
  Metric,
} from '../api/metrics.js';
import { addBuckets, EMPTY_SNAPSHOT, mergeSnapshots, sameLimits } from '../buckets/snapshots.js';
import { BucketStatistics } from '../buckets/statistics.js';
import { distributionStatistics } from '../metrics/distribution.js';
import type { HistogramMetric } from '../metrics/histogram.js';

// A class, because thousands may wait for a backend and closures would triple their size.
class FrozenCount {
  readonly kind: CounterReader['kind'];
  private readonly count: number;

  constructor(kind: CounterReader['kind'], count: number) {
    this.kind = kind;
    this.count = count;
  }

  getCount(): number {
    return this.count;
  }
}

function constant<T>(value: T): () => T {
  return (): T => value;
}

/** A metric's present values, with no hold on the metric or on what its callback uses. */
export function freeze(metric: Metric): Metric {
  switch (metric.kind) {
    case 'counter':
    case 'upDownCounter':
      return new FrozenCount(metric.kind, metric.getCount());
    case 'gauge':
      return { kind: 'gauge', getValue: constant(metric.getValue()) };
    case 'distribution':
      return { kind: 'distribution', getStatistics: constant(metric.getStatistics()) };
    case 'meter':
      return { kind: 'meter', getCount: constant(metric.getCount()), getRate: constant(metric.getRate()) };
    case 'histogram': {
      if ('frozen' in metric) return (metric as HistogramMetric).frozen();
      const snapshot = metric.getSnapshot();
      return {
        kind: 'histogram',
        getCount: constant(metric.getCount()),
        getSum: constant(metric.getSum()),
        getStatistics: constant(metric.getStatistics()),
        getBuckets: constant(snapshot?.buckets),
        getSnapshot: constant(snapshot),
      };
    }
  }
}

/** Whether `next` can carry on from the totals of `earlier`, which has been removed. */
export function canContinue(earlier: Metric, next: Metric): boolean {
  if (earlier.kind !== next.kind || next.kind === 'gauge') return false;
  if (earlier.kind !== 'histogram' || next.kind !== 'histogram') return true;
  const sameSort = (earlier.getSnapshot() === undefined) === (next.getSnapshot() === undefined);
  return sameSort && sameLimits(earlier.getBuckets()?.limits, next.getBuckets()?.limits);
}

/** Whether two live metrics add up exactly. The quantiles of custom histograms do not. */
export function canMerge(first: Metric, second: Metric): boolean {
  return canContinue(first, second) && (second.kind !== 'histogram' || second.getSnapshot() !== undefined);
}

/** Metrics that share one series. */
export class Twins {
  readonly live: Set<Metric> = new Set();
  /** The totals of those that have left, so that the sum never falls. */
  retired: Metric | undefined = undefined;

  retire(metric: Metric): void {
    this.live.delete(metric);
    // An up/down counter is a level, and leaves with its owner.
    if (metric.kind === 'upDownCounter') return;
    const pair = new Twins();
    pair.live.add(metric);
    pair.retired = this.retired;
    this.retired = freeze(pair.sum(metric.kind));
  }

  /** A metric that reads the members as they are at each call. */
  sum(kind: Metric['kind']): Metric {
    const all = <M>(): M[] => (this.retired ? [this.retired, ...this.live] : [...this.live]) as M[];
    const live = <M>(): M[] => [...this.live] as M[];
    const getCount = (): number => total(all<CounterReader>().map((each) => each.getCount()));
    const getExemplars = (): readonly Exemplar[] =>
      live<CounterReader>()
        .findLast((each): boolean => Boolean(each.getExemplars?.().length))
        ?.getExemplars?.() ?? [];
    switch (kind) {
      case 'meter':
        return {
          kind,
          getCount,
          getRate: (): number => total(live<MeterReader>().map((each) => each.getRate())),
        };
      case 'distribution':
        return { kind, getStatistics: (): DistributionStatistics => sumDistributions(all()) };
      case 'histogram':
        return {
          kind,
          getCount,
          getExemplars,
          getSum: (): number | undefined => {
            const sums = all<HistogramReader>().map((each) => each.getSum());
            return sums.includes(undefined) ? undefined : total(sums as number[]);
          },
          getStatistics: (): HistogramStatistics => sumWindows(live()),
          getBuckets: (): ExplicitBuckets | undefined => sumBuckets(all()),
          getSnapshot: (): HistogramSnapshot | undefined => {
            const snapshots = all<HistogramReader>().map((each) => each.getSnapshot());
            if (snapshots.includes(undefined)) return undefined;
            return { ...mergeSnapshots(snapshots as HistogramSnapshot[]), buckets: sumBuckets(all()) };
          },
        };
      default:
        return { kind: kind as CounterReader['kind'], getCount, getExemplars };
    }
  }
}

function total(values: readonly number[]): number {
  return values.reduce((sum: number, value: number): number => sum + value, 0);
}

function sumDistributions(members: readonly DistributionReader[]): DistributionStatistics {
  let [count, sum, min, max] = [0, 0, Infinity, -Infinity];
  for (const each of members.map(
    (member: DistributionReader): DistributionStatistics => member.getStatistics(),
  )) {
    if (each.count === 0) continue;
    [count, sum, min, max] = [
      count + each.count,
      sum + each.sum,
      Math.min(min, each.min),
      Math.max(max, each.max),
    ];
  }
  return distributionStatistics(count, sum, min, max);
}

function sumBuckets(members: readonly HistogramReader[]): ExplicitBuckets | undefined {
  return members.map((each) => each.getBuckets()).reduce((sum, buckets) => addBuckets(sum, buckets));
}

function sumWindows(members: readonly HistogramReader[]): HistogramStatistics {
  const statistics = members.map((each: HistogramReader): HistogramStatistics => each.getStatistics());
  if (statistics.length === 1) return statistics[0] as HistogramStatistics;
  const windows = statistics.map(
    (each) => (each as Partial<BucketStatistics>).getWindow?.() ?? EMPTY_SNAPSHOT,
  );
  return new BucketStatistics(mergeSnapshots(windows));
}
