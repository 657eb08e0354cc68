import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { PushgatewayReporter } from '@scopemetrics/reporter-prometheus';
import fc from 'fast-check';
import parseText from 'parse-prometheus-text-format';
import client from 'prom-client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { stop } from '../../../e2e/support/net.js';
import { promtoolCheck, startPrometheus, startPushgateway } from '../../../e2e/support/prometheus.js';
import { anyMetric, anyText, register } from './arbitrary.js';
import { newRegistry, OPENMETRICS, PROTOBUF, samplesOf, serve, setUp } from './support.js';

const FEATURES = ['native-histograms', 'exemplar-storage'];
const ACCEPTS = ['text/plain', OPENMETRICS, PROTOBUF];
const PATIENCE = { timeout: 60_000, interval: 250 };
const arbitraryMetrics = (seed) => fc.sample(anyMetric, { seed, numRuns: 600 });

function recordEveryKind(root) {
  const job = root.addGroup('workQueue', 'a "b"\n');
  job.counter('wordsRead').inc(7);
  job.upDownCounter('open').dec(2);
  job.gauge('ready', () => true);
  job.distribution('size', { unit: 'By' }).update(3);
  job.histogram('spread').update(4);
  job.histogram('unused');
  job.timer('wait').update(0.25);
  job.meter('events').markEvent(6);
}

/** A Prometheus that scrapes the reporter once in each format, as the jobs target0 to target2. */
async function scrapeInEveryFormat(reporter) {
  const served = [];
  const origin = await serve(async (request, response) => {
    const index = Number(request.url.slice(1));
    await reporter.handler({ headers: { ...request.headers, accept: ACCEPTS[index] } }, response);
    served[index] = response._header;
  });
  const prometheus = await startPrometheus(
    ACCEPTS.map((_, index) => `${origin}/${index}`),
    FEATURES,
  );
  await vi.waitFor(async () => expect(await prometheus.query('up')).toHaveLength(3), PATIENCE);
  await vi.waitFor(
    async () => {
      const { activeTargets } = await prometheus.api('targets');
      expect(activeTargets.map(({ health, lastError }) => health + lastError)).toEqual(['up', 'up', 'up']);
      expect(await prometheus.query('up')).toEqual([1, 1, 1]);
    },
    { timeout: 15_000, interval: 250 },
  );
  for (const [index, accept] of ACCEPTS.entries()) expect(served[index]).toContain(accept);
  return prometheus;
}

test('promtool finds nothing to complain of', async () => {
  const { root, reporter } = await setUp({}, { selfMetrics: true });
  recordEveryKind(root);
  expect(await promtoolCheck(await reporter.metrics())).toEqual({ code: 0, stdout: '', stderr: '' });
});

test.each(['default', 'flink'])('promtool parses arbitrary metrics under %s naming', async (naming) => {
  const { root, reporter } = await setUp({ naming });
  for (const metric of arbitraryMetrics(1)) register(root, metric);
  // 3 is a finding about style, which arbitrary names are bound to give.
  expect((await promtoolCheck(await reporter.metrics())).code).toBe(3);
});

test('Prometheus ingests all three formats, with exemplars and included metrics', async () => {
  const theirs = new client.Registry();
  new client.Counter({ name: 'theirs', help: 'h', registers: [theirs] }).inc(5);
  new client.Histogram({ name: 'their_lag', help: 'h', registers: [theirs] }).observe(2);
  const exemplars = () => ({ trace_id: 'abc' });
  const { root, reporter } = await setUp(
    { nativeHistograms: true, include: [theirs] },
    { exemplars, clock: undefined },
  );
  recordEveryKind(root);
  const { query, api } = await scrapeInEveryFormat(reporter);
  const everywhere = {
    'work_queue_words_read_total{work_queue="a \\"b\\"\\n"}': 7,
    work_queue_open: -2,
    work_queue_ready: 1,
    work_queue_size_bytes_sum: 3,
    work_queue_size_bytes_max: 3,
    work_queue_events_total: 6,
    theirs: 5,
    'their_lag_bucket{le="2.5"}': 1,
  };
  for (const [name, value] of Object.entries(everywhere))
    expect(await query(name), name).toEqual([value, value, value]);
  expect(await query('work_queue_spread{quantile="0.5"}')).toEqual([4, 4]);
  expect(await query('work_queue_wait_seconds_bucket{le="0.25",job!="target2"}')).toEqual([1, 1]);
  expect(await query('work_queue_wait_seconds_bucket{job="target2"}')).toEqual([]);
  expect(await query('histogram_sum(work_queue_spread{job="target2"})')).toEqual([4]);
  expect(await query('histogram_count(work_queue_unused{job="target2"})')).toEqual([0]);
  const found = await api('query_exemplars', { query: '{__name__=~"work_queue_.*"}' });
  expect(
    found.map(
      ({ seriesLabels: s, exemplars: [e] }) => `${s.job} ${s.__name__} ${e.labels.trace_id} ${e.value}`,
    ),
  ).toEqual(
    expect.arrayContaining([
      'target1 work_queue_words_read_total abc 7',
      'target1 work_queue_wait_seconds_bucket abc 0.25',
      'target2 work_queue_words_read_total abc 7',
      'target2 work_queue_spread abc 4',
    ]),
  );
});

test('Prometheus takes arbitrary metrics in all three formats, and returns their label values', async () => {
  const { root, reporter, samples } = await setUp({ nativeHistograms: true }, { clock: undefined });
  for (const metric of arbitraryMetrics(2)) register(root, metric);
  const values = [
    ...new Set(fc.sample(anyText, { seed: 3, numRuns: 300 }).map((text) => text.toWellFormed())),
  ];
  const probes = root.labeled(['v'], (group) => group.gauge('probe'));
  for (const [index, value] of values.entries()) probes.get(value).set(index);
  const { query, api } = await scrapeInEveryFormat(reporter);
  for (const index of ACCEPTS.keys()) {
    const { result } = await api('query', { query: `sort(probe{job="target${index}"})` });
    expect(result.map(({ metric }) => metric.v ?? '')).toEqual(values);
  }
  const { length } = await samples();
  expect(await query('count by (job) ({job=~"target[01]",__name__!~"up|scrape_.*"})')).toEqual([
    length,
    length,
  ]);
});

test('native histograms of three processes give fleet-wide quantiles within 9.1%', async () => {
  const fleet = [0.002, 0.1, 3].map((scale) =>
    Array.from({ length: 1000 }, (_, i) => scale * Math.exp(i / 250)),
  );
  const urls = fleet.map(async (values) => {
    const program = fileURLToPath(new URL('fleet-member.mjs', import.meta.url));
    const child = spawn(process.execPath, [program, JSON.stringify(values)], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => stop(child));
    return String(await once(child.stdout, 'data')).trim();
  });
  const { query } = await startPrometheus(await Promise.all(urls), FEATURES);
  await vi.waitFor(
    async () => expect(await query('histogram_count(sum(latency))')).toEqual([3000]),
    PATIENCE,
  );
  const sorted = fleet.flat().sort((a, b) => a - b);
  for (const q of [0.1, 0.5, 0.9, 0.99]) {
    const [estimate] = await query(`histogram_quantile(${q}, sum(latency))`);
    expect(Math.abs(estimate / sorted[Math.ceil(q * 3000) - 1] - 1)).toBeLessThan(0.091);
  }
});

test('the Pushgateway holds the group, follows removals, and forgets it on close', async () => {
  const url = await startPushgateway();
  const held = async () => (await fetch(`${url}/metrics`)).text();
  const { registry, root } = newRegistry();
  const groupingKey = { path: '/var/é ?%', empty: '', dots: '..', plain: 'h:1' };
  await registry.addReporter(
    new PushgatewayReporter({ url, jobName: 'my/job', groupingKey, deleteOnClose: true }),
  );
  recordEveryKind(root);
  root.counter('brief').inc(9);
  root.remove('brief');
  expect(await registry.flush()).toEqual({ ok: true, failures: [] });
  expect(parseText(await held()).find(({ name }) => name === 'brief_total').metrics).toMatchObject([
    { value: '9', labels: { job: 'my/job', ...groupingKey } },
  ]);
  await registry.flush();
  expect(await held()).not.toContain('brief');
  expect(await held()).toContain('work_queue_words_read_total');
  expect(await registry.close()).toEqual({ ok: true, failures: [] });
  await vi.waitFor(async () => expect(await held()).not.toContain('my/job'), PATIENCE);
});

test.each(['default', 'flink'])(
  'the Pushgateway accepts arbitrary metrics under %s naming',
  async (naming) => {
    const url = await startPushgateway();
    const { registry, root } = newRegistry();
    await registry.addReporter(
      new PushgatewayReporter({ url, naming, jobName: 'any', groupingKey: { a: 'b' } }),
    );
    for (const metric of arbitraryMetrics(4)) register(root, metric);
    expect(await registry.flush()).toEqual({ ok: true, failures: [] });
    const held = samplesOf(await (await fetch(`${url}/metrics`)).text());
    expect(held.filter((line) => line.includes('job="any"')).length).toBeGreaterThan(600);
    await registry.close();
  },
);
