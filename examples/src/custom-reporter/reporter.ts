import { appendFile } from 'node:fs/promises';
import type { Metric, MetricReporter, ReporterGroup, SeriesTable } from 'scopemetrics';
import { numericValue } from 'scopemetrics/reporter';

const keyOf = (metric: Metric, name: string, group: ReporterGroup): string =>
  `${metric.kind} ${group.getMetricIdentifier(name)}`;

/** Appends a line of JSON for each series to the file that the key `path` names. */
export default function jsonLines({ path = 'metrics.jsonl' }: Record<string, string>): MetricReporter {
  let table: SeriesTable;
  return {
    open(context) {
      table = context.createSeriesTable();
    },
    notifyOfAddedMetric: (metric, name, group) => void table.add(keyOf(metric, name, group), metric),
    notifyOfRemovedMetric: (metric, name, group) => table.remove(keyOf(metric, name, group), metric),
    async report() {
      const readings = [...table.metrics].map(([key, metric]) => ({ key, metric, reading: table.read(key) }));
      const lines = readings.map(({ key, metric, reading }) => {
        const value = metric.kind === 'gauge' ? numericValue(metric.getValue()) : reading?.total.count;
        return `${JSON.stringify({ series: key, value })}\n`;
      });
      await appendFile(path, lines.join(''));
      for (const { reading } of readings) reading?.commit(); // only now are removed series forgotten
    },
  };
}
