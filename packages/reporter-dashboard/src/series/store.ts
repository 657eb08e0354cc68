import type { Metric, ReporterGroup } from '@scopemetrics/core';
import type { TimeSlicer } from '@scopemetrics/core/reporter';

export interface Series {
  readonly metric: Metric;
  readonly name: string;
  readonly group: ReporterGroup;
  /** Rises with each registration, so it is a cursor that churn cannot shift. */
  readonly order: number;
  /** Worked out when first needed. */
  hash: number | undefined;
}

/** Reading a metric may run the application's code, so the clock is checked after each. */
export const READING_STEPS: number = 16;

/** What a visitor returns to end a scan. */
export const STOP: number = -1;

/**
 * Every series, in order of registration. There is no index: keeping one would cost the application at
 * each registration, while a scan costs only when somebody asks.
 */
export class Store {
  private readonly series: Map<Metric, Series> = new Map();
  private changes: number = 0;

  get size(): number {
    return this.series.size;
  }

  get revision(): number {
    return this.changes;
  }

  add(metric: Metric, name: string, group: ReporterGroup): void {
    this.series.set(metric, { metric, name, group, order: ++this.changes, hash: undefined });
  }

  remove(metric: Metric): void {
    if (this.series.delete(metric)) this.changes++;
  }

  has(series: Series): boolean {
    return this.series.get(series.metric) === series;
  }

  /** Visits the series in slices. `visit` returns how many steps of work it did, or `STOP`. */
  async scan(slicer: TimeSlicer, visit: (series: Series) => number): Promise<void> {
    // Without a last one, registrations could keep a scan going for ever.
    const last = this.changes;
    for (const series of this.series.values()) {
      if (series.order > last) return;
      const steps = visit(series);
      if (steps === STOP) return;
      if (slicer.isDue(steps)) await slicer.pause();
    }
  }
}

/** Remembers the last answer. A group's metrics are mostly registered together, so that saves most calls. */
export function perGroup<T>(compute: (group: ReporterGroup) => T): (group: ReporterGroup) => T {
  let lastGroup: ReporterGroup | undefined;
  let answer: T;
  return (group: ReporterGroup): T => {
    if (group !== lastGroup) answer = compute(group);
    lastGroup = group;
    return answer;
  };
}
