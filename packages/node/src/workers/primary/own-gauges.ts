import type { Metric, MetricReporter, ReporterGroup } from '@scopemetrics/core';
import type { Mirror } from './mirror.js';
import { identityOf, isAside } from './paths.js';

/** Tells the mirror of the primary's own gauges that declare an `aggregate`, as the same code in a worker will. */
export function ownGaugeWatcher(mirror: Mirror): MetricReporter {
  const identities = new WeakMap<Metric, string>();
  return {
    notifyOfAddedMetric(metric: Metric, name: string, group: ReporterGroup): void {
      if (metric.kind !== 'gauge' || group.getMetadata(name).aggregate === undefined) return;
      const path = group.getPath();
      if (isAside(path[0])) return;
      const identity = identityOf(path, name);
      identities.set(metric, identity);
      mirror.setOwnGauge(identity, true);
    },
    notifyOfRemovedMetric(metric: Metric): void {
      const identity = identities.get(metric);
      if (identity !== undefined) mirror.setOwnGauge(identity, false);
    },
  };
}
