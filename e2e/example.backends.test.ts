import { expect, test, vi } from 'vitest';
import { sampleWords, startExample } from './support/example.js';
import { promtoolCheck, startPrometheus } from './support/prometheus.js';

test('a real Prometheus returns the word count, and promtool finds nothing', async () => {
  const url = (await startExample()).urlOf('Scrape');
  expect(await promtoolCheck(await (await fetch(url)).text())).toEqual({ code: 0, stdout: '', stderr: '' });
  const { query } = await startPrometheus([url]);
  const words = async () =>
    expect(await query('sum(taskmanager_job_task_operator_words_total)')).toEqual([sampleWords]);
  await vi.waitFor(words, { timeout: 60_000, interval: 250 });
});
