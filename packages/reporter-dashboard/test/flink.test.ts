// The expected values are those of Apache Flink's tests and documentation, except where a title says otherwise.
import { flinkScopes, SlidingWindowHistogram } from '@scopemetrics/core';
import { describe, expect, test } from 'vitest';
import { jobIn, operatorIn, setUp, subtaskIn, taskManagerIn } from './support.js';

const VERTEX = 'jobs/jid/vertices/vid';
const listed = (...ids: string[]) => ids.map((id) => ({ id }));
const subtask = (root, index, task?) => subtaskIn(jobIn(taskManagerIn(root)), index, task);

describe('ids', () => {
  test('start with the subtask and the operator on the vertex route', async () => {
    const { root, get } = await setUp();
    subtask(root, 13).counter('numRecordsIn');
    operatorIn(subtask(root, 11), 'myOpName').counter('numRecordsIn');
    expect(await get(`${VERTEX}/metrics`)).toEqual(listed('13.numRecordsIn', '11.myOpName.numRecordsIn'));
  });

  test('hold the keys and values of user groups', async () => {
    const { root, get } = await setUp();
    const task = subtask(root, 13);
    task.addGroup('hello').addGroup('world').gauge('m');
    task.addGroup('topic', 'a.b').counter('n');
    task.labeled(['x', 'y'], (group) => group.counter('o')).get(1, 2);
    expect(await get(`${VERTEX}/subtasks/13/metrics`)).toEqual(
      listed('hello.world.m', 'topic.a_b.n', 'x.1.y.2.o'),
    );
  });

  test('have spaces, dots, colons and commas replaced', async () => {
    const { root, get } = await setUp();
    operatorIn(subtask(root, 11), 'Source: a,b').meter('x.y');
    expect(await get(`${VERTEX}/subtasks/11/metrics`)).toEqual(listed('Source__a_b.x_y'));
  });

  test('are eleven for a histogram', async () => {
    const { root, get } = await setUp();
    taskManagerIn(root).histogram('h');
    expect(await get('taskmanagers/tm/metrics')).toEqual(
      listed(...'h_min h_max h_mean h_median h_stddev h_p75 h_p90 h_p95 h_p98 h_p99 h_p999'.split(' ')),
    );
  });

  test('are listed in pages', async () => {
    const { root, dashboard } = await setUp();
    for (const name of 'abcde') taskManagerIn(root).counter(name);
    const pages = [];
    for (let url = `${dashboard.url}taskmanagers/metrics?limit=2`; url; ) {
      const response = await fetch(url);
      pages.push(await response.json());
      const [, next] = /^<(.*)>; rel="next"$/.exec(response.headers.get('link')) ?? [];
      url = next && new URL(next, url).href;
    }
    expect(pages).toEqual([listed('a', 'b'), listed('c', 'd'), listed('e')]);
  });
});

test('each route has the metrics of its own scope', async () => {
  const { root, get } = await setUp();
  const manager = root.addScope(flinkScopes.jobManager, { host: 'h' });
  const job = manager.addScope(flinkScopes.jobManagerJob, { job_id: 'jid', job_name: 'j' });
  manager.counter('jm');
  job.counter('jmJob');
  job
    .addScope(flinkScopes.jobManagerOperator, { task_id: 'vid', task_name: 't', operator_name: 'op' })
    .counter('n');
  taskManagerIn(root, 'a/b c').counter('tm');
  jobIn(taskManagerIn(root)).counter('tmJob');
  subtask(root, 0).counter('task');
  subtask(root, 0, 'other').counter('otherTask');
  root.counter('outside');
  const expected = {
    'jobmanager/metrics': ['jm'],
    'taskmanagers/a%2Fb%20c/metrics': ['tm'],
    'taskmanagers/metrics': ['tm'],
    'jobs/jid/metrics': ['jmJob', 'tmJob'],
    'jobs/metrics/': ['jmJob', 'tmJob'],
    [`${VERTEX}/jm-operator-metrics`]: ['op.n'],
    [`${VERTEX}/subtasks/0/metrics`]: ['task'],
    [`${VERTEX}/subtasks/1/metrics`]: [],
    'jobs/unknown/metrics': [],
    'jobs/unknown/vertices/vid/metrics': [],
  };
  for (const [route, ids] of Object.entries(expected))
    expect(await get(route), route).toEqual(listed(...ids));
});

test('values are text; unknown ids and gauges without a value are left out', async () => {
  const { root, get } = await setUp();
  const group = taskManagerIn(root);
  group.counter('c').inc(34);
  group.meter('m', { getRate: () => 2.5, getCount: () => 9 });
  group.gauge('a&b', () => 'text');
  group.gauge('big', () => 2n ** 70n);
  group.gauge('null', () => null);
  group.gauge('throws', () => JSON.parse('{'));
  group.distribution('d').update(7);
  const histogram = group.histogram('h', new SlidingWindowHistogram(10));
  for (const value of [1, 2, 9]) histogram.update(value);
  const ids = 'c,c,m,a%26b,big,null,throws,missing,d_sum,h_median,h_max,h';
  expect(await get(`taskmanagers/tm/metrics?get=${ids}`)).toEqual([
    { id: 'c', value: '34' },
    { id: 'm', value: '2.5' },
    { id: 'a&b', value: 'text' },
    { id: 'big', value: '1180591620717411303424' },
    { id: 'd_sum', value: '7' },
    { id: 'h_median', value: '2' },
    { id: 'h_max', value: '9' },
  ]);
});

describe.each([
  ['subtasks', `${VERTEX}/subtasks/metrics`, subtask],
  ['taskmanagers', 'taskmanagers/metrics', (root, index) => taskManagerIn(root, String(index))],
  ['jobs', 'jobs/metrics', (root, index) => jobIn(taskManagerIn(root), String(index))],
])('aggregates over %s', (selector, route, entityOf) => {
  const usual = [{ 'abc.metric1': '1' }, { 'abc.metric1': '3' }, { 'abc.metric2': '5' }];
  const id = 'abc.metric1';
  test.each([
    ['the union is listed', usual, '', listed(id, 'abc.metric2')],
    ['one', usual, `get=${id}&agg=sum`, [{ id, sum: 4 }]],
    ['several', usual, `get=${id}&agg=min,max,avg`, [{ id, min: 1, max: 3, avg: 2 }]],
    ['all by default', usual, `get=${id}`, [{ id, min: 1, max: 3, avg: 2, sum: 4, skew: 50 }]],
    ['text is left out', [{ a: 'text', b: '2' }], 'get=a,b&agg=MAX', [{ id: 'b', max: 2 }]],
    ['a selection', usual, `get=${id}&agg=sum&${selector}=1,2,7`, [{ id, sum: 3 }]],
    ['a selection is listed', usual, `${selector}=2`, listed('abc.metric2')],
    ['skew is 0 at a mean of 0', [{ a: -1 }, { a: 1 }], 'get=a&agg=skew', [{ id: 'a', skew: 0 }]],
    ['skew stops at 100', [{ a: 0 }, { a: 0 }, { a: 9 }], 'get=a&agg=skew', [{ id: 'a', skew: 100 }]],
    ['NaN spoils nothing', [{ a: NaN }, { a: 2 }], 'get=a&agg=avg', [{ id: 'a', avg: 2 }]],
    ['unlike in Flink, an unknown id spoils nothing', usual, `get=${id},missing&agg=sum`, [{ id, sum: 4 }]],
  ])('%s', async (_title, entities, query, expected) => {
    const { root, get } = await setUp();
    for (const [index, entity] of entities.entries()) {
      for (const [path, value] of Object.entries(entity)) {
        const [name, ...groups] = path.split('.').reverse();
        groups.reduce((group, each) => group.addGroup(each), entityOf(root, index)).gauge(name, () => value);
      }
    }
    expect(await get(`${route}?${query}`)).toEqual(expected);
  });
});

describe('unlike in Flink', () => {
  test('overlapping ranges count once', async () => {
    const { root, get } = await setUp();
    for (const [index, count] of [1, 3, 50].entries()) subtask(root, index).counter('n').inc(count);
    expect(await get(`${VERTEX}/subtasks/metrics?get=n&agg=sum&subtasks=0-1,1`)).toEqual([
      { id: 'n', sum: 4 },
    ]);
  });

  test('one object under two names is there twice, and outlasts the removal of one', async () => {
    const { root, get } = await setUp();
    const custom = { getCount: () => 8 };
    for (const name of ['a', 'b']) taskManagerIn(root).counter(name, custom);
    expect(await get('taskmanagers/tm/metrics')).toEqual(listed('a', 'b'));
    taskManagerIn(root).remove('a');
    expect(await get('taskmanagers/tm/metrics?get=a,b')).toEqual([{ id: 'b', value: '8' }]);
  });

  test.each([
    [
      'operators of one name',
      `${VERTEX}/subtasks/0/metrics`,
      'Map.',
      (root, id) => operatorIn(subtask(root, 0), 'Map', id),
    ],
    [
      "a job's metrics on two task managers",
      'jobs/jid/metrics',
      '',
      (root, id) => jobIn(taskManagerIn(root, id)),
    ],
  ])('%s do not overwrite each other', async (_title, route, prefix, groupOf) => {
    const { root, get } = await setUp();
    for (const value of [2, 5]) {
      groupOf(root, `id${value}`).counter('n').inc(value);
      groupOf(root, `id${value}`).gauge('g', () => value);
    }
    const ids = ['n', 'g', 'g~2'].map((name) => prefix + name);
    expect(await get(route)).toEqual(listed(...ids));
    expect((await get(`${route}?get=${ids}`)).map(({ value }) => value)).toEqual(['7', '2', '5']);
    expect(await get(`${route}?get=${ids[2]}`)).toEqual([{ id: ids[2], value: '5' }]);
    groupOf(root, 'id2').close();
    expect((await get(`${route}?get=${ids}`)).map(({ value }) => value)).toEqual(['5', '5']);
  });
});

test.each([
  [`${VERTEX}/subtasks/metrics?subtasks=0-2147483647`, 'expected indexes below 32768'],
  [`${VERTEX}/subtasks/metrics?subtasks=9-5`, 'rising range'],
  [`${VERTEX}/subtasks/metrics?subtasks=x`, '"subtasks" has "x"'],
  [`${VERTEX}/subtasks/metrics?subtask=1`, 'unknown parameter "subtask"; expected get, agg, subtasks'],
  [`${VERTEX}/subtasks/first/metrics`, '"first" is no subtask index'],
  ['jobs/metrics?get=a&agg=median', 'expected any of min, max, avg, sum, skew'],
  ['jobs/jid/metrics?agg=sum', 'unknown parameter "agg"'],
  ['jobs/%E0%A4%A/metrics', 'not properly escaped'],
  ['jobs/metrics?limit=10001', 'from 1 to 10000'],
])('%s gets 400 with the reason', async (route, reason) => {
  const { dashboard, diagnostics } = await setUp();
  const response = await fetch(dashboard.url + route);
  expect([response.status, await response.json()]).toEqual([
    400,
    { errors: [expect.stringContaining(reason)] },
  ]);
  expect(diagnostics).toEqual([]);
});
