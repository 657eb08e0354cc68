// The values are those of Flink's own StatsD reporter, less its defects.
import type { MetricGroup } from '@scopemetrics/core';
import { expect, test } from 'vitest';
import { overUdp } from './support.js';

const statistics = { size: 1, min: 7, max: 6, mean: 4, stdDev: 5, getQuantile: (q: number) => q };
const byValue = (line: string) => line.replace(/:(.*)\|/, (_, value) => `:${Number(value)}|`);

test.each<[string, (group: MetricGroup) => unknown, string]>([
  ['a counter', (group) => group.counter('metric').inc(100), 'metric:100|g'],
  ['a gauge', (group) => group.gauge('metric', () => 75), 'metric:75|g'],
  [
    'a meter',
    (group) => group.meter('metric', { getRate: () => 5, getCount: () => 100 }),
    'metric.rate:5.0|g metric.count:100|g',
  ],
  [
    'a histogram',
    (group) =>
      group.histogram('metric', { getCount: () => 1, getSum: () => 9, getStatistics: () => statistics }),
    `metric.count:1|g metric.max:6|g metric.min:7|g metric.mean:4.0|g metric.stddev:5.0|g metric.p50:0.5|g
     metric.p75:0.75|g metric.p95:0.95|g metric.p98:0.98|g metric.p99:0.99|g metric.p999:0.999|g`,
  ],
  [
    'a negative counter',
    (group) => group.counter('metric', { getCount: () => -5 }),
    'metric:0|g metric:-5|g',
  ],
  ['a negative gauge, once', (group) => group.gauge('metric', () => -5), 'metric:0|g metric:-5|g'],
  ['no null gauge', (group) => group.gauge('metric', () => null), ''],
  ['no text gauge', (group) => group.gauge('metric', () => 'up'), ''],
  ['dashes for colons', (group) => group.counter('a:b::'), 'a-b--:0|g'],
  ['other characters as they are', (group) => group.addGroup('é(1/2)').counter('a,b'), 'é(1/2).a,b:0|g'],
  ['no pipe or newline', (group) => group.counter('a|b\nc'), 'a_b_c:0|g'],
  [
    'a distribution as gauges',
    (group) => group.distribution('d').update(2),
    'd.count:1|g d.sum:2|g d.min:2|g d.max:2|g d.mean:2|g',
  ],
])('sends %s, in every report', async (_, declare, expected) => {
  const { root, report } = await overUdp({ naming: 'flink' });
  declare(root);
  const lines = (expected.match(/\S+/g) ?? []).map(byValue);
  expect(await report()).toEqual(lines);
  expect(await report()).toEqual(lines);
});

test('suffixes follow a dot, whatever the delimiter', async () => {
  const { root, report } = await overUdp({ naming: 'flink' }, { delimiter: '_' });
  root.addGroup('Source: a').meter('in');
  expect(await report()).toEqual(['Source- a_in.rate:0|g', 'Source- a_in.count:0|g']);
});
