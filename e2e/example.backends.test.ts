import { expect, test, vi } from 'vitest';
import { sampleWords, startExample } from './support/example.js';
import { promtoolCheck, startPrometheus } from './support/prometheus.js';

test("a real Prometheus returns the word count, and promtool objects only to prom-client's three names", async () => {
  const url = (await startExample()).urlOf('Scrape');
  const scrape = await vi.waitFor(async () => {
    const text = await (await fetch(url)).text();
    expect(text).toMatch(/_latency_count\{.*"replay"/);
    return text;
  }, 10_000);
  // Stock dashboards use these gauges, although they end in _total.
  const withoutStockNames = scrape.replace(
    /^(# \w+ )?nodejs_active_(handles|requests|resources)_total .*\n/gm,
    '',
  );
  expect(await promtoolCheck(withoutStockNames)).toEqual({ code: 0, stdout: '', stderr: '' });
  const { query } = await startPrometheus([url]);
  const words = async () =>
    expect(await query('sum(taskmanager_job_task_words_total)')).toEqual([sampleWords]);
  await vi.waitFor(words, { timeout: 60_000, interval: 250 });
});
