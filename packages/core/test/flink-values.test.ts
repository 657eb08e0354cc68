// The expected values are those of Apache Flink's tests and documentation.
import { flinkScopes, SlidingWindowHistogram } from '@scopemetrics/core';
import { parseDuration } from '@scopemetrics/core/reporter';
import { describe, expect, test } from 'vitest';
import { setUp } from './set-up.js';

const { jobManager, jobManagerJob, jobManagerOperator, taskManager, taskManagerJob, task, operator } =
  flinkScopes;
const chains = {
  jm: [jobManager],
  'jm-job': [jobManager, jobManagerJob],
  'jm-operator': [jobManager, jobManagerJob, jobManagerOperator],
  tm: [taskManager],
  'tm-job': [taskManager, taskManagerJob],
  task: [taskManager, taskManagerJob, task],
  operator: [taskManager, taskManagerJob, task, operator],
};
const usual = {
  host: 'theHostName',
  tm_id: 'test-tm-id',
  job_id: 'jid',
  job_name: 'myJobName',
  task_id: 'vid',
  task_name: 'aTaskName',
  task_attempt_id: 'eid',
  task_attempt_num: 2,
  subtask_index: 13,
  operator_id: 'oid',
  operator_name: 'myOpName',
};
const at = (root, level, values = {}) =>
  chains[level].reduce((group, each) => group.addScope(each, { ...usual, ...values }), root);
const below = (group, calls) => calls.reduce((parent, call) => parent.addGroup(...call), group);
const bracketed = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [`<${key}>`, String(value)]));
const docs = {
  host: 'localhost',
  tm_id: 1234,
  job_name: 'MyJob',
  task_name: 'MySource_->_MyOperator',
  subtask_index: 0,
  operator_name: 'MyOperator',
};

describe('identifiers', () => {
  test.each([
    ['tm-job', {}, {}, 'theHostName.taskmanager.test-tm-id.myJobName.name'],
    ['tm-job', { tm: 'abc', 'tm-job': 'some-constant.<job_name>' }, {}, 'some-constant.myJobName.name'],
    [
      'tm-job',
      { tm: 'peter.<tm_id>', 'tm-job': '*.some-constant.<job_id>' },
      {},
      'peter.test-tm-id.some-constant.jid.name',
    ],
    ['tm-job', { 'tm-job': 'a.*.<job_name>' }, {}, 'a.*.myJobName.name'],
    ['tm-job', { 'tm.job': 'old.<job_name>' }, {}, 'old.myJobName.name'],
    [
      'task',
      { tm: 'abc', 'tm-job': 'def', task: '<tm_id>.<job_id>.<task_id>.<task_attempt_id>' },
      {},
      'test-tm-id.jid.vid.eid.name',
    ],
    [
      'task',
      { task: '*.<task_attempt_id>.<subtask_index>' },
      {},
      'theHostName.taskmanager.test-tm-id.myJobName.eid.13.name',
    ],
    ['task', { task: '<task_name>' }, { task_name: '' }, 'null.name'],
    ['operator', {}, { subtask_index: 11 }, 'theHostName.taskmanager.test-tm-id.myJobName.myOpName.11.name'],
    [
      'operator',
      { operator: '<operator_name>' },
      { operator_name: '-'.repeat(100) },
      `${'-'.repeat(80)}.name`,
    ],
    ['operator', {}, docs, 'localhost.taskmanager.1234.MyJob.MyOperator.0.name'],
    [
      'operator',
      { operator: '<host>.<job_name>.<task_name>.<operator_name>.<subtask_index>' },
      docs,
      'localhost.MyJob.MySource_->_MyOperator.MyOperator.0.name',
    ],
    [
      'jm-operator',
      {},
      { host: 'localhost', operator_name: 'opName' },
      'localhost.jobmanager.myJobName.opName.name',
    ],
    [
      'jm-operator',
      {
        'jm-operator':
          'constant.<host>.foo.<host>.<job_id>.<job_name>.<task_id>.<task_name>.<operator_id>.<operator_name>',
      },
      { host: 'host', task_name: 'taskName', operator_name: 'opName' },
      'constant.host.foo.host.jid.myJobName.vid.taskName.oid.opName.name',
    ],
    // Flink discards every format here.
    ['task', { tm: '*.x', task: '<task_name>' }, {}, 'aTaskName.name'],
  ])('%s with %o', async (level, scopeFormats, values, expected) => {
    const { root } = await setUp({ scopeFormats });
    expect(at(root, level, values).getMetricIdentifier('name')).toBe(expected);
  });

  test('user groups follow the system scope', async () => {
    const { root } = await setUp({ scopeFormats: { tm: 'A.B' } });
    expect(below(at(root, 'tm'), [['C'], ['D']]).getMetricIdentifier('E')).toBe('A.B.C.D.E');
    expect(at(root, 'tm').addGroup('key', 'value').getScopeComponents()).toEqual(['A', 'B', 'key', 'value']);
  });

  test('a dot in a component stays when the group is asked directly', async () => {
    expect(at((await setUp()).root, 'jm', { host: '10.0.0.1' }).getMetricIdentifier('a.b')).toBe(
      '10.0.0.1.jobmanager.a.b',
    );
  });

  test.each([
    ['*', '<host>', 'some*host', 'hello*world', 'some_host*hello_world'],
    ['_', '<host>', 'some_host', 'hello_world', 'some-host_hello-world'],
    [undefined, '<host>.jobmanager', '10.0.0.1', 'a.b', '10_0_0_1.jobmanager.a_b'],
    ['->', '<host>.jobmanager', 'h', 'name', 'h.jobmanager.name'],
  ])('a reporter with the delimiter %s', async (delimiter, jm, host, name, expected) => {
    const { root, reporter, codes } = await setUp({ scopeFormats: { jm } }, { delimiter });
    at(root, 'jm', { host }).counter(name);
    expect(reporter.identifiers).toEqual([expected]);
    expect(codes()).toEqual(delimiter === '->' ? ['invalid-option'] : []);
  });

  test('each character filter takes effect, not only the first', async () => {
    const { root, reporter } = await setUp({ scopeFormats: { tm: 'A.B.C.D' } }, { delimiter: '!' });
    at(root, 'tm').counter('1');
    const [{ group }] = reporter.metrics;
    expect(group.getMetricIdentifier('1', (text) => text.replace('C', 'X'))).toBe('A!B!X!D!1');
    expect(group.getMetricIdentifier('1', (text) => text.replace('B', 'X'))).toBe('A!X!C!D!1');
  });

  test('only the first character of the global delimiter counts', async () => {
    const { root, codes } = await setUp({ delimiter: '->' });
    expect(at(root, 'jm', { host: 'h' }).getMetricIdentifier('name')).toBe('h-jobmanager-name');
    expect(codes()).toEqual(['invalid-option']);
  });

  test('long operator names are cut between characters, and stay distinct', async () => {
    const { root } = await setUp({ scopeFormats: { operator: '<operator_name>' } });
    const named = (name) => at(root, 'operator', { operator_name: name });
    const names = [`${'x'.repeat(90)}a`, `${'x'.repeat(90)}b`, `${'y'.repeat(79)}😀`];
    expect(names.map((name) => named(name).getScopeComponents()[0])).toEqual([
      'x'.repeat(80),
      `${'x'.repeat(78)}~2`,
      'y'.repeat(79),
    ]);
    expect(named(names[1])).toBe(named(names[1]));
  });
});

describe('logical scopes and variables', () => {
  const tm = { '<host>': 'theHostName', '<tm_id>': 'test-tm-id' };

  test.each([
    ['jm', 'jobmanager'],
    ['jm-job', 'jobmanager.job'],
    ['jm-operator', 'jobmanager.job.operator'],
    ['tm-job', 'taskmanager.job'],
    ['task', 'taskmanager.job.task'],
    ['operator', 'taskmanager.job.task.operator'],
  ])('%s is %s', async (level, expected) => {
    expect(at((await setUp()).root, level).getLogicalScope()).toBe(expected);
  });

  test.each([
    [[], [['key', 'value']], 'taskmanager.key', { '<key>': 'value' }],
    [[['key', 'value']], [['key'], ['value']], 'taskmanager.key', { '<key>': 'value' }],
    [[['key1', 'value1']], [['key1'], ['key2', 'value2']], 'taskmanager.key1.key2.value2', {}],
    [[], [['host', 'other']], 'taskmanager.host', {}],
    [
      [],
      [
        ['k', 'outer'],
        ['k', 'inner'],
      ],
      'taskmanager.k.k',
      { '<k>': 'outer' },
    ],
    // Flink loses the variable in these two.
    [[['key']], [['key', 'value']], 'taskmanager.key', { '<key>': 'value' }],
    [[['key'], ['value']], [['key', 'value']], 'taskmanager.key', { '<key>': 'value' }],
  ])('after %j, %j', async (earlier, calls, logicalScope, variables) => {
    const top = at((await setUp()).root, 'tm');
    below(top, earlier);
    expect(below(top, calls).getLogicalScope()).toBe(logicalScope);
    expect(below(top, calls).getAllVariables()).toEqual({ ...tm, ...variables });
  });

  test('a logical scope takes a filter and a delimiter, and has no values', async () => {
    const { root } = await setUp();
    expect(below(at(root, 'tm'), [['B'], ['C']]).getLogicalScope((text) => text.replace('C', 'X'), ',')).toBe(
      'taskmanager,B,X',
    );
    const latency = [
      ['latency'],
      ['source_id', 'sid'],
      ['operator_id', 'oid'],
      ['operator_subtask_index', '13'],
    ];
    expect(below(at(root, 'task'), latency).getLogicalScope()).toBe(
      'taskmanager.job.task.latency.source_id.operator_id.operator_subtask_index',
    );
  });

  test('levels have all their variables, and defaults', async () => {
    const { root } = await setUp();
    const { tm_id, task_attempt_id, task_attempt_num, subtask_index, ...onJobManager } = usual;
    expect(at(root, 'operator').getAllVariables()).toEqual(bracketed(usual));
    expect(at(root, 'jm-operator').getAllVariables()).toEqual(bracketed(onJobManager));
    expect(
      at(root, 'task').addScope(operator, { operator_name: 'o' }).getAllVariables()['<operator_id>'],
    ).toBe('vid');
    expect(at(root, 'tm-job', { job_id: 'j2', job_name: '' }).getAllVariables()).toEqual({
      ...tm,
      '<job_id>': 'j2',
      '<job_name>': 'j2',
    });
  });

  test("a reporter's variables are edited, and its identifiers are not", async () => {
    const additionalVariables = { cluster_name: 'my_test_cluster', tag_name: 'tag_value', host: 'loses' };
    const { root, reporter } = await setUp(
      {},
      { excludeVariables: ['job_id', '<task_attempt_num>'], additionalVariables },
    );
    at(root, 'task').counter('c');
    const { job_id, task_attempt_num, operator_id, operator_name, ...kept } = usual;
    expect(reporter.metrics[0].group.getAllVariables()).toEqual(
      bracketed({ ...additionalVariables, ...kept }),
    );
    expect(reporter.identifiers).toEqual(['theHostName.taskmanager.test-tm-id.myJobName.aTaskName.13.c']);
  });
});

describe('filters', () => {
  const scopes = ['include1:*:*', 'include2.*:*:*'];
  const several = ['*:foo,bar:meter', '*:foo,bar:gauge'];
  test.each([
    [{ includes: scopes }, 'include1', 'name', 'counter', true],
    [{ includes: scopes }, 'include1.bar', 'name', 'counter', false],
    [{ includes: scopes }, 'include2', 'name', 'counter', false],
    [{ includes: scopes }, 'include2.a.b', 'name', 'counter', true],
    [{ includes: ['*:name:*'] }, 'bar', 'name', 'counter', true],
    [{ includes: ['*:name:*'] }, 'bar', 'foo', 'counter', false],
    [{ includes: ['*:*:counter'] }, 'bar', 'foo', 'counter', true],
    [{ excludes: ['include1', 'include2.*'] }, 'include1', 'name', 'counter', false],
    [{ excludes: ['include1', 'include2.*'] }, 'include1.bar', 'name', 'counter', true],
    [{ excludes: ['include1', 'include2.*'] }, 'include2', 'name', 'counter', true],
    [{ excludes: ['*:faa*', '*:foo'] }, 'bar', 'name', 'counter', true],
    [{ includes: ['*:*:*'], excludes: ['*:faa*', '*:foo'] }, 'bar', 'foo', 'counter', false],
    [{ excludes: ['*:faa*', '*:foo'] }, 'bar', 'foob', 'counter', true],
    [{ excludes: several }, 'bar', 'foo', 'counter', true],
    [{ excludes: several }, 'bar', 'foo', 'meter', false],
    [{ excludes: several }, 'bar', 'foo', 'gauge', false],
    [{ includes: ['*:*:meter,CoUnTeR'] }, 'bar', 'foo', 'counter', true],
    [
      { includes: ['*.job.task.operator:numRecords*:meter'] },
      'taskmanager.job.task.operator',
      'numRecordsInPerSecond',
      'meter',
      true,
    ],
    [
      { includes: ['*:numRecords*,numBytes*:counter,meter'] },
      'taskmanager.job.task',
      'numBytesOut',
      'counter',
      true,
    ],
    [{ includes: ['*:*:counter'] }, 'bar', 'foo', 'upDownCounter', true],
    [{ includes: ['*:*:histogram'] }, 'bar', 'foo', 'distribution', true],
    [{ includes: ['*:*:histogram'] }, 'bar', 'foo', 'timer', true],
    [{ includes: ['*:ab*ba'] }, 'bar', 'aba', 'counter', false],
    // Flink differs in these three.
    [{ includes: ['jobmanager.job'] }, 'jobmanagerXjob', 'foo', 'counter', false],
    [{ includes: ['*:a, b'] }, 'bar', 'b', 'counter', true],
    [{ includes: ['*:a('] }, 'bar', 'a(', 'counter', true],
  ])('%j on %s:%s:%s', async (options, scope, name, kind, expected) => {
    for (const delimiter of ['.', '_']) {
      const { root, reporter } = await setUp({ delimiter }, options);
      below(
        root,
        scope.split('.').map((component) => [component]),
      )[kind](name);
      expect(reporter.metrics).toHaveLength(expected ? 1 : 0);
    }
  });
});

test.each([
  ['424562ns', 0.424562],
  ['424562nanoseconds', 0.424562],
  ['565731µs', 565.731],
  ['565731micros', 565.731],
  ['1234', 1234],
  ['1234 ms', 1234],
  ['1234millis', 1234],
  ['667766s', 667_766_000],
  ['667766secs', 667_766_000],
  ['7657623min', 459_457_380_000],
  ['7657623m', 459_457_380_000],
  ['987654hours', 3_555_554_400_000],
  ['987654 d', 85_333_305_600_000],
  ['1 MIN', 60_000],
  ['      155      ms   ', 155],
  ['60 SECONDS', 60_000],
  ...[
    '',
    '     ',
    'foobar or fubar or foo bazz',
    '16 gjah',
    '16 16 17 18 ms',
    '-100 ms',
    `1${'0'.repeat(32)} ms`,
    '1.5 s',
    '5 mins',
    '5 us',
  ].map((text) => [text, undefined]),
])('the duration %j is %s ms', (text, expected) => {
  expect(parseDuration(text)).toBe(expected);
});

describe.each(['own count', 'view of a counter'])('a meter with its %s', (sort) => {
  async function meterOf(spanSeconds) {
    const { root, clock } = await setUp();
    const meter =
      sort === 'own count'
        ? root.meter('m', spanSeconds)
        : root.meter('m', root.counter('c'), { spanSeconds });
    return (ticks, events) => {
      for (let tick = 0; tick < ticks; tick++) {
        if (events > 0) meter.markEvent(events);
        clock.advance('5s');
      }
      return meter.getRate();
    };
  }

  test('follows the rate over its span', async () => {
    const run = await meterOf(60);
    expect([run(12, 10), run(12, 10), run(6, 20), run(6, 20), run(6, 0), run(6, 0)]).toEqual([
      2, 2, 3, 4, 2, 0,
    ]);
  });

  test('has a span of whole ticks, at least one', async () => {
    expect((await meterOf(1))(1, 1)).toBe(0.2);
    const run = await meterOf(14);
    expect([run(1, 10), run(1, 0), run(1, 0)]).toEqual([2, 1, 0]);
  });

  test('does not start low, as it does in Flink', async () => {
    expect((await meterOf(60))(1, 30)).toBe(6);
  });
});

test("a view has its counter's count, and no spike from it", async () => {
  const { root, clock } = await setUp();
  const counter = root.counter('c');
  counter.inc(5);
  const meter = root.meter('m', counter);
  expect([meter.getCount(), meter.getRate()]).toEqual([5, 0]);
  clock.advance('5s');
  expect(meter.getRate()).toBe(0);
});

test.each([
  [10, 0, 9, { size: 10, min: 0, max: 9 }, 0.5, 4.5],
  [10, 0, 19, { size: 10, min: 10, max: 19 }, 0.5, 14.5],
  [9, 1, 9, { size: 9, min: 1, max: 9, mean: 5, stdDev: Math.sqrt(7.5) }, 0.005, 1],
])('a sliding window of %i, given %i to %i', (size, first, last, expected, q, quantile) => {
  const histogram = new SlidingWindowHistogram(size);
  for (let value = first; value <= last; value++) histogram.update(value);
  expect(histogram.getCount()).toBe(last - first + 1);
  expect(histogram.getStatistics()).toMatchObject(expected);
  expect(histogram.getStatistics().getQuantile(q)).toBe(quantile);
});
