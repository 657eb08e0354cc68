import { once } from 'node:events';
import { PassThrough, pipeline, Transform } from 'node:stream';
import { instrumentStream, operator, trackLatency } from '@scopemetrics/node';
import { expect, test } from 'vitest';
import { collector, ignore, numbers, same, settle, setUpStreams, stalled } from './set-up.js';

const latencies = (reporter) => reporter.metrics.filter(({ name }) => name === 'latency');

test.each([
  ['single', 'operator_id.sink.operator_subtask_index.13', 'operator_id.operator_subtask_index'],
  [
    undefined,
    'source_id.src.operator_id.sink.operator_subtask_index.13',
    'source_id.operator_id.operator_subtask_index',
  ],
  [
    'subtask',
    'source_id.src.source_subtask_index.2.operator_id.sink.operator_subtask_index.13',
    'source_id.source_subtask_index.operator_id.operator_subtask_index',
  ],
])("granularity %s has Flink's groups", async (granularity, path, keys) => {
  const { root, task, reporter } = await setUpStreams();
  trackLatency(root.addGroup('anywhere'), { granularity });
  numbers(1)
    .pipe(operator(task(2), 'src', same))
    .pipe(operator(task(13), 'sink', same));
  await settle();
  expect(latencies(reporter).map(({ identifier, group }) => [identifier, group.getLogicalScope()])).toEqual([
    [`host.taskmanager.tm.job.task.13.latency.${path}.latency`, `taskmanager.job.task.latency.${keys}`],
  ]);
});

test('it is off until asked, marks once in each interval, keeps historySize values, and stops', async () => {
  const { root, clock, reporter, latency } = await setUpStreams();
  const source = operator(root, 'src', same);
  source.pipe(operator(root, 'sink', { map: ignore }));
  const feed = async (records: number) => {
    for (let record = 0; record < records; record++) {
      source.write(record);
      await clock.advanceAsync(10);
    }
    return latencies(reporter)[0]?.metric.getCount();
  };
  expect(await feed(20)).toBeUndefined();
  const replaced = trackLatency(root, { interval: 1 });
  const tracking = trackLatency(root, { interval: '50ms', historySize: 3 });
  replaced.stop();
  expect(await feed(50)).toBe(10);
  expect(latency('sink').size).toBe(3);
  tracking.stop();
  expect(await feed(20)).toBe(10);
  trackLatency(root, { interval: 0 });
  expect(await feed(20)).toBe(10);
});

const plain = (transform) => new Transform({ objectMode: true, transform });

test.each([
  ['nothing', () => [], 0],
  [
    'two pass-throughs',
    () => [new PassThrough({ objectMode: true }), new PassThrough({ objectMode: true })],
    0,
  ],
  [
    'a splitter',
    () => [
      plain(function (time, _, done) {
        this.push(time);
        this.push(time);
        done(null, time);
      }),
    ],
    0.1,
  ],
  [
    'a sampler',
    () => {
      let seen = 0;
      return [plain((time, _, done) => done(null, seen++ % 4 ? undefined : time))];
    },
    0.1,
  ],
  ['a byte stream', () => [new PassThrough({ highWaterMark: 80 })], 0.1],
])('with %s between operators, markers take as long as records do', async (_what, between, tolerance) => {
  const { root, clock, sleep, latency } = await setUpStreams();
  const waits: number[] = [];
  const stamp = operator(root, 'stamp', { map: () => `${clock.now()}`.padStart(8, '0') });
  const slow = operator(root, 'slow', {
    map(time) {
      waits.push(clock.now() - Number(time));
      return sleep(10);
    },
  });
  trackLatency(root, { interval: 1, historySize: 20 });
  pipeline([numbers(), stamp, ...between(), slow], ignore);
  await clock.advanceAsync('20s');
  const recent = waits.slice(-500);
  expect(latency('slow').size).toBe(20);
  expect(latency('slow').min).toBeGreaterThanOrEqual(Math.min(...recent) * (1 - tolerance));
  expect(latency('slow').max).toBeLessThanOrEqual(Math.max(...recent) * (1 + tolerance));
});

test.each([
  ['an operator', (root) => operator(root, 'drop', { filter: () => false })],
  ['a plain stream', () => plain((_record, _, done) => done())],
])('a marker does not wait for the next record when %s drops its own', async (_what, dropper) => {
  const { root, clock, reporter, latency } = await setUpStreams();
  trackLatency(root);
  const source = operator(root, 'src', same);
  pipeline(
    source,
    dropper(root),
    operator(root, 'next', same),
    operator(root, 'last', same),
    collector(),
    ignore,
  );
  await settle();
  for (let record = 0; record < 3; record++) {
    source.write(record);
    await clock.advanceAsync('5s');
  }
  expect(latency('last')).toMatchObject({ size: 3, max: 0 });
  expect(latencies(reporter).every(({ identifier }) => identifier.includes('source_id.src.'))).toBe(true);
});

test('a stalled pipeline gathers no markers, and shows the wait afterwards', async () => {
  const { root, clock, latency } = await setUpStreams();
  trackLatency(root, { interval: 1, historySize: 10_000 });
  const last = operator(root, 'last', same);
  const source = operator(root, 'src', { map: (n) => clock.advance(1) ?? n });
  numbers(60).pipe(source).pipe(last);
  await clock.advanceAsync('1min');
  last.resume();
  await settle();
  expect(latency('last').size).toBe(60);
  expect(latency('last').max).toBeGreaterThan(59_000);
});

test('markers behind a plain stream that hoards its records are capped', async () => {
  const { root, clock, latency } = await setUpStreams();
  trackLatency(root, { interval: 1, historySize: 10_000 });
  const hoard = new PassThrough({ objectMode: true, highWaterMark: 10_000 });
  const last = operator(root, 'last', same);
  numbers(2000)
    .pipe(operator(root, 'src', { map: (n) => clock.advance(1) ?? n }))
    .pipe(hoard)
    .pipe(last);
  await settle();
  const before = latency('last').size;
  last.resume();
  await settle();
  expect(latency('last').size - before).toBe(256);
});

test('branches and merges are followed, and each stage takes only its own histograms away', async () => {
  const { root, reporter } = await setUpStreams();
  trackLatency(root);
  const [left, right] = [operator(root, 'left', same), operator(root, 'right', same)];
  const [one, two] = [instrumentStream(root, 'one', numbers(1)), instrumentStream(root, 'two', numbers(1))];
  one.pipe(left);
  one.pipe(right);
  two.pipe(right).pipe(stalled());
  await settle();
  const pairs = () =>
    latencies(reporter)
      .map(({ identifier }) => identifier.split('.'))
      .map((parts) => `${parts[2]}>${parts[4]}`);
  expect(pairs()).toEqual(['one>left', 'one>right', 'two>right']);
  await once(left.destroy(), 'close');
  expect(pairs()).toEqual(['one>right', 'two>right']);
  const sourceGroup = root.addGroup('latency').addGroup('source_id', 'one');
  await once(right.destroy(), 'close');
  expect(pairs()).toEqual([]);
  expect(root.addGroup('latency').addGroup('source_id', 'one')).not.toBe(sourceGroup);
});

test('a marker passes a loop once', async () => {
  const { root, latency } = await setUpStreams();
  trackLatency(root);
  const [work, retry] = [
    operator(root, 'work', { map: (n) => n + 1 }),
    operator(root, 'retry', { filter: (n) => n < 5 }),
  ];
  numbers(1)
    .pipe(operator(root, 'src', same))
    .pipe(work)
    .pipe(retry)
    .pipe(work);
  await settle();
  expect([latency('work').size, latency('retry').size]).toEqual([1, 1]);
});

test('a source that had records before it was piped stays the only source', async () => {
  const { root, clock, reporter } = await setUpStreams();
  trackLatency(root);
  const source = instrumentStream(root, 'src', numbers(0));
  source.push('early');
  source.pipe(operator(root, 'a', same)).pipe(operator(root, 'b', { map: ignore }));
  await clock.advanceAsync('1s');
  source.push('late');
  await settle();
  const sources = latencies(reporter).map(({ group }) => group.getAllVariables()['<source_id>']);
  expect(sources).toEqual(['src', 'src']);
});
