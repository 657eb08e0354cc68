import type { CounterReader, Metric } from '@scopemetrics/core';

/** Adds up a counter's rises from one reading to the next. A fall only moves the baseline. */
export class Rises implements CounterReader {
  readonly kind: 'counter' = 'counter';
  onFall: (() => void) | undefined = undefined;
  private readonly counter: CounterReader;
  private last: number;
  private total: number = 0;

  constructor(counter: CounterReader, last: number) {
    this.counter = counter;
    this.last = last;
  }

  getCount(): number {
    const count = this.counter.getCount();
    if (count < this.last) this.onFall?.();
    else this.total += count - this.last;
    this.last = count;
    return this.total;
  }
}

/**
 * Keeps a counter monotonic after a decrease, as Flink does. The registry removes such a counter and
 * adds the same object again as an up/down counter, which tells it from one that was declared so.
 */
export class FlinkCounters {
  private readonly removedCounters: WeakSet<Metric> = new WeakSet();
  private readonly decreasedFamilies: WeakSet<object> = new WeakSet();
  private readonly standIns: WeakMap<Metric, Metric> = new WeakMap();

  /** What to report in place of a metric that is being added, if anything. */
  enter(metric: Metric, family: object): Rises | undefined {
    if (metric.kind !== 'upDownCounter') return undefined;
    const isReturning = this.removedCounters.delete(metric);
    if (isReturning) this.decreasedFamilies.add(family);
    else if (!this.decreasedFamilies.has(family)) return undefined;
    // The series table carries on from the count that a returning counter left with.
    const standIn = new Rises(metric, isReturning ? metric.getCount() : 0);
    this.standIns.set(metric, standIn);
    return standIn;
  }

  /** What was reported for a metric that is being removed. */
  leave(metric: Metric): Metric {
    if (metric.kind === 'counter') this.removedCounters.add(metric);
    return this.standIns.get(metric) ?? metric;
  }
}
