import { flinkScopes } from '@scopemetrics/core';
import { expect, test } from 'vitest';
import { get, OPENMETRICS, setUp } from './support.js';

const LABELS = 'host="hostname",tm_id="tm"';

async function taskManager(options = {}) {
  const parts = await setUp({ naming: 'flink', ...options });
  return { ...parts, group: parts.root.addScope(flinkScopes.taskManager, { host: 'hostname', tm_id: 'tm' }) };
}

test.each([
  ['', ''],
  ['abc', 'abc'],
  ['"a"b"c"', '_a_b_c_'],
  ['    ', '____'],
  ['"ab ;(c)\'', '_ab___c__'],
  ['a b c ', 'a_b_c_'],
  ["a;b'c*", 'a_b_c_'],
  ["a,=;:?'b,=;:?'c", 'a___:__b___:__c'],
  ['a job, with "quotes" and\na newline', 'a_job__with__quotes__and_a_newline'],
])('filters %j to %j in names and label values', async (text, expected) => {
  const { root, samples } = await setUp({ naming: 'flink' });
  root.labeled(['v'], (group) => group.counter(`m${text}`)).get(text);
  expect(await samples()).toEqual([`flink_m${expected}${expected && `{v="${expected}"}`} 0`]);
});

test.each([
  ['taskmanager', 'testCounter', 'flink_taskmanager_testCounter'],
  ['my.scope-here', 'my:metric-name', 'flink_my_scope_here_my:metric_name'],
  ['logical_scope', 'records-consumed-total', 'flink_logical_scope_records_consumed_total'],
  ['logical_scope', 'numRecordsIn', 'flink_logical_scope_numRecordsIn'],
  [
    'taskmanager.job.task.operator',
    'numRecordsInPerSecond',
    'flink_taskmanager_job_task_operator_numRecordsInPerSecond',
  ],
  [
    'taskmanager.job.task.latency.source_id.operator_id.operator_subtask_index',
    'latency',
    'flink_taskmanager_job_task_latency_source_id_operator_id_operator_subtask_index_latency',
  ],
])('names %s %s', async (scope, name, expected) => {
  const { root, samples } = await setUp({ naming: 'flink' });
  scope
    .split('.')
    .reduce((group, part) => group.addGroup(part), root)
    .counter(name, { unit: 's' });
  expect(await samples()).toEqual([`${expected} 0`]);
});

test.each([
  ['testCounter', (group, name) => group.counter(name, { description: 'Not shown' }).inc(7), 7],
  ['testGauge', (group, name) => group.gauge(name, () => 1), 1],
  ['testGauge', (group, name) => group.gauge(name, () => true), 1],
  ['testMeter', (group, name) => group.meter(name, { getRate: () => 5, getCount: () => 100 }), 5],
])('%s is a gauge', async (name, declare, value) => {
  const { group, reporter } = await taskManager();
  declare(group, name);
  expect(await reporter.metrics()).toBe(`# HELP flink_taskmanager_${name} ${name} (scope: taskmanager)
# TYPE flink_taskmanager_${name} gauge
flink_taskmanager_${name}{${LABELS}} ${value}
`);
});

test.each([null, 'I am not a number'])('a gauge of %j is left out, where Flink shows 0', async (value) => {
  const { group, samples } = await taskManager();
  group.gauge('testGauge', () => value);
  expect(await samples()).toEqual([]);
});

test('a histogram is a summary without a sum', async () => {
  const { group, reporter } = await taskManager();
  const statistics = { size: 1, min: 7, max: 6, mean: 4, stdDev: 5, getQuantile: (q) => q };
  group.histogram('testHistogram', { getCount: () => 1, getSum: () => 4, getStatistics: () => statistics });
  const name = 'flink_taskmanager_testHistogram';
  expect((await reporter.metrics()).trim().split('\n')).toEqual([
    `# HELP ${name} testHistogram (scope: taskmanager)`,
    `# TYPE ${name} summary`,
    `${name}{${LABELS},quantile="0.0"} 7`,
    ...[0.5, 0.75, 0.95, 0.98, 0.99, 0.999].map((q) => `${name}{${LABELS},quantile="${q}"} ${q}`),
    `${name}{${LABELS},quantile="1.0"} 6`,
    `${name}_count{${LABELS}} 1`,
  ]);
});

test('a timer is a summary too, whatever its buckets', async () => {
  const { group, reporter } = await taskManager();
  group.timer('wait');
  expect(await reporter.metrics()).toContain('# TYPE flink_taskmanager_wait summary');
});

test.each([
  [true, ['flink_c{k_1="a_b"} 3']],
  [false, ['flink_c{k_1="a-b"} 1', 'flink_c{k_1="a_b"} 2']],
])('with filterLabelValueCharacters %s no count is lost', async (filterLabelValueCharacters, expected) => {
  const { root, samples } = await setUp({ naming: 'flink', filterLabelValueCharacters });
  const counters = root.labeled(['k:1'], (group) => group.counter('c'));
  counters.get('a-b').inc(1);
  counters.get('a_b').inc(2);
  expect(await samples()).toEqual(expected);
});

test('any path serves classic text, whatever is accepted', async () => {
  const { group, reporter } = await taskManager({ port: 0 });
  group.counter('c');
  const { headers, body } = await get(new URL('/any/where', reporter.url), { accept: OPENMETRICS });
  expect(headers['content-type']).toBe('text/plain; version=0.0.4; charset=utf-8');
  expect(body.toString()).toContain(`flink_taskmanager_c{${LABELS}} 0`);
});

test('a counter that decreases stays the same gauge, with nothing dropped', async () => {
  const { root, samples, diagnostics } = await setUp({ naming: 'flink', retainClosed: '1min' });
  const counter = root.counter('open');
  counter.inc(5);
  counter.dec();
  expect(await samples()).toEqual(['flink_open 4']);
  expect(diagnostics).toMatchObject([{ code: 'counter-decreased' }]);
});
