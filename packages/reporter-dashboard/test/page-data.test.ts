// What the page is sent. The page itself is tested in a browser.
import { InMemoryReporter } from '@scopemetrics/core/testing';
import { expect, test } from 'vitest';
import { jobIn, operatorIn, setUp, subtaskIn, taskManagerIn } from './support.js';

function standardMetrics(group, records: number, backPressured: number) {
  group.counter('numRecordsIn').inc(records);
  group.counter('numRecordsOut').inc(2 * records);
  group.gauge('backPressuredTimeMsPerSecond', () => backPressured);
}

test('the tree holds only open groups, and a search opens what it finds', async () => {
  const { root, get } = await setUp();
  for (const queue of ['a', 'b']) root.addGroup('mail').addGroup('queue', queue).counter('sent');
  root.gauge('up');
  const shut = await get('_page/tree');
  expect(shut).toMatchObject({ series: 3, groups: [{ text: 'mail', series: 2 }], metrics: [{ name: 'up' }] });
  const [{ id, content }] = shut.groups;
  expect(content).toBeUndefined();
  expect((await get(`_page/tree?open=${id}`)).groups[0].content.groups).toMatchObject([
    { key: 'queue', text: 'a', series: 1 },
    { key: 'queue', text: 'b', series: 1 },
  ]);
  expect(await get('_page/tree?q=queue%3Db')).toMatchObject({
    series: 1,
    groups: [{ content: { groups: [{ text: 'b', content: { metrics: [{ name: 'sent' }] } }] } }],
    metrics: [],
  });
  expect((await get(`_page/tree?q=sent&shut=${id}`)).groups[0].content).toBeUndefined();
});

test("details have each reporter's name for a metric, and a route that reads it", async () => {
  const { registry, root, get } = await setUp();
  const naming = () =>
    Object.assign(new InMemoryReporter(), { nameOf: (_metric, name) => name.toUpperCase() });
  await registry.addReporter(naming(), { name: 'loud' });
  await registry.addReporter(naming(), { name: 'picky', excludes: ['*:a&b'] });
  operatorIn(subtaskIn(jobIn(taskManagerIn(root), 'j/1'), 3), 'Map')
    .counter('a&b')
    .inc(5);
  const [{ id }] = (await get('query')).metrics;
  const { details } = await get(`_page/live?show=${id}`);
  expect(details.names).toEqual([
    { reporter: 'loud', name: 'A&B' },
    { reporter: 'picky', name: null },
  ]);
  expect(await get(details.route.slice(1))).toEqual([{ id: 'Map.a&b', value: '5' }]);
});

test("a job's operators are added up over subtasks, in pipeline order, with the worst back-pressure", async () => {
  const { root, get } = await setUp();
  for (const index of [0, 1]) {
    const job = jobIn(taskManagerIn(root, `tm${index}`));
    standardMetrics(operatorIn(subtaskIn(job, index, 'first'), 'Split'), 10, 900 * index);
    standardMetrics(operatorIn(subtaskIn(job, index, 'first'), 'Count'), 3, 0);
  }
  standardMetrics(operatorIn(subtaskIn(jobIn(taskManagerIn(root)), 0, 'second'), 'Count'), 1, 0);
  expect((await get('_page/live')).pipelines).toMatchObject([
    {
      name: 'name of jid',
      operators: [
        { name: 'Split', instances: 2, recordsIn: 20, recordsOut: 40, backPressured: 900 },
        { name: 'Count', instances: 2, recordsIn: 6 },
        { name: 'Count', instances: 1, recordsIn: 1 },
      ],
    },
  ]);
});

test('outside a job, the group above the operators is the pipeline', async () => {
  const { root, get } = await setUp();
  for (const name of ['in', 'out']) {
    const operators = root
      .addGroup('etl')
      .addGroup('pipeline', name)
      .labeled(['operator_name'], (group) => group);
    for (const operator of ['read', 'parse']) standardMetrics(operators.get(operator), 1, 0);
  }
  standardMetrics(root.addGroup('unrelated'), 1, 0);
  const operators = [{ name: 'read' }, { name: 'parse' }];
  expect((await get('_page/live')).pipelines).toMatchObject([
    { name: 'etl › in', operators },
    { name: 'etl › out', operators },
  ]);
});

test('operators are bounded', async () => {
  const { root, get } = await setUp();
  for (let index = 0; index < 60; index++) standardMetrics(root.addGroup('operator_name', index), 1, 0);
  const { pipelines, hasMoreOperators } = await get('_page/live');
  expect([pipelines[0].operators.length, hasMoreOperators]).toEqual([48, true]);
});

test('candidates for a first chart are metrics with something to draw', async () => {
  const { root, get } = await setUp();
  root.gauge('version', () => 'text');
  root.counter('unused');
  root.timer('time').update(9);
  root.addGroup('process').gauge('heap').set(5);
  expect(await get('_page/candidates')).toMatchObject([
    { name: 'time', value: 1, isBuiltIn: false },
    { name: 'heap', value: 5, isBuiltIn: true },
  ]);
});
