import { describe, expect, test, vi } from 'vitest';
import { samplesOf, setUp } from './support.js';

const major = Number.parseInt(process.versions.node, 10);

for (const library of ['prom-client', '@prometheus-io/client']) {
  describe.skipIf(library !== 'prom-client' && major < 22)(library, () => {
    async function load(isOpenMetrics = false) {
      const client = await import(library);
      const theirs = new client.Registry(
        isOpenMetrics ? client.Registry.OPENMETRICS_CONTENT_TYPE : undefined,
      );
      const make = (type, name, more = {}) =>
        new client[type]({ name, help: name, registers: [theirs], ...more });
      return { client, theirs, make };
    }

    test('include serves the samples that the library would, in every format', async () => {
      const { theirs, make } = await load();
      make('Counter', 'hits_total', { labelNames: ['path'] }).inc({ path: '"\n' }, 2);
      make('Counter', 'bare').inc();
      make('Gauge', 'depth').set(-1);
      make('Histogram', 'lag', { buckets: [0.5, 2] }).observe(1);
      make('Summary', 'size', { percentiles: [0.5] }).observe(3);
      const { samples, openMetrics, families, diagnostics } = await setUp({
        include: [theirs],
        nativeHistograms: true,
      });
      const expected = samplesOf(await theirs.metrics());
      expect(await samples()).toEqual(expected);
      expect(samplesOf(await openMetrics())).toEqual(expected);
      expect(await openMetrics()).toMatch(/# TYPE hits counter\n.*# TYPE bare unknown\n/s);
      expect((await families()).map(({ metrics }) => metrics[0])).toMatchObject([
        { labels: [{ name: 'path', value: '"\n' }], counter: { value: 2 } },
        { counter: { value: 1 } },
        { gauge: { value: -1 } },
        {
          histogram: {
            count: 1,
            sum: 1,
            buckets: [
              { limit: 0.5, count: 0 },
              { limit: 2, count: 1 },
            ],
          },
        },
        { summary: { count: 1, sum: 3, quantiles: [{ quantile: 0.5, value: 3 }] } },
      ]);
      expect(diagnostics).toEqual([]);
    });

    test('include keeps default labels, exemplars and the names of an OpenMetrics registry', async () => {
      const { theirs, make } = await load(true);
      theirs.setDefaultLabels({ app: 'shop' });
      make('Counter', 'hits_total', { enableExemplars: true }).inc({
        value: 2,
        exemplarLabels: { trace_id: 'a' },
      });
      const { openMetrics } = await setUp({ include: [theirs] });
      const expected = /^hits_total\{app="shop"\} 2 # \{trace_id="a"\} 2 \d+/m;
      expect(await openMetrics()).toMatch(expected);
      await theirs.metrics();
      expect(await openMetrics()).toMatch(expected);
    });

    test('an included metric that throws, rejects, hangs or clashes spoils nothing else', async () => {
      const { theirs, make } = await load();
      const hang = vi.fn(() => new Promise(() => {}));
      make('Gauge', 'throws', { collect: () => JSON.parse('{') });
      make('Gauge', 'rejects', { collect: () => Promise.reject(new Error('no')) });
      make('Counter', 'ours_total').inc(9);
      make('Gauge', 'healthy').set(1);
      make('Gauge', 'hangs', { collect: hang });
      const { root, samples, clock, diagnostics } = await setUp({ include: [theirs] });
      root.counter('ours').inc();
      const scrape = samples();
      await vi.waitFor(() => expect(hang).toHaveBeenCalled());
      await clock.advanceAsync('5s');
      expect(await scrape).toEqual(['ours_total 1', 'healthy 1']);
      expect(diagnostics.map(({ message }) => /throws|rejects|hangs|ours/.exec(message)[0]).sort()).toEqual([
        'hangs',
        'ours',
        'rejects',
        'throws',
      ]);
    });

    test.each([false, true])(
      'registerInto follows metrics as they come and go (OpenMetrics: %s)',
      async (open) => {
        const { theirs } = await load(open);
        const { root, reporter, samples, registry } = await setUp();
        const theirSamples = async () => samplesOf(await theirs.metrics());
        root.counter('early').inc();
        const stop = reporter.registerInto(theirs);
        const job = root.addGroup('job', '"a\\n\n');
        job.timer('wait').update(1);
        job.histogram('size').update(2);
        job.meter('events').markEvent();
        theirs.resetMetrics();
        expect(await theirSamples()).toEqual(await samples());
        expect(await theirSamples()).toEqual(await samples());
        job.close();
        expect(await theirSamples()).toEqual(['early_total 1']);
        stop();
        expect(theirs.getMetricsAsArray()).toEqual([]);
        reporter.registerInto(theirs);
        expect(await theirSamples()).toEqual(['early_total 1']);
        await registry.close();
        expect(theirs.getMetricsAsArray()).toEqual([]);
      },
    );

    test("registerInto leaves the application's metrics alone", async () => {
      const { theirs, make } = await load();
      make('Counter', 'hits_total').inc(9);
      make('Summary', 'size', { percentiles: [0.5] });
      const before = await theirs.metrics();
      const { root, reporter, diagnostics } = await setUp();
      reporter.registerInto(theirs);
      root.counter('hits');
      root.gauge('size_count', () => 5);
      expect(await theirs.metrics()).toBe(before);
      root.remove('hits');
      expect(await theirs.metrics()).toBe(before);
      expect(diagnostics).toMatchObject([{ code: 'series-clash' }, { code: 'series-clash' }]);
    });

    test('both directions at once serve each metric once', async () => {
      const { theirs, make } = await load();
      make('Gauge', 'theirs').set(1);
      const { root, reporter, samples, diagnostics } = await setUp({ include: [theirs] });
      reporter.registerInto(theirs);
      root.counter('ours');
      expect(await samples()).toEqual(['ours_total 0', 'theirs 1']);
      expect(samplesOf(await theirs.metrics())).toEqual(['theirs 1', 'ours_total 0']);
      expect(diagnostics).toEqual([]);
    });
  });
}
