import { reporterContract } from '@scopemetrics/core/testing';
import { PrometheusReporter, PushgatewayReporter } from '@scopemetrics/reporter-prometheus';
import { describe, test } from 'vitest';
import { mockGateway, totalIn } from './support.js';

describe.each(['default', 'flink'])('with %s naming', (naming) => {
  const scraped = reporterContract(() => {
    const reporter = new PrometheusReporter({ port: 0, naming });
    const output = async () => (await fetch(reporter.url)).text();
    return { reporter, output, total: async (name) => totalIn(await output(), name) };
  });
  for (const { name, run } of scraped) test(`PrometheusReporter ${name}`, run);

  const pushed = reporterContract(async () => {
    const { url, requests } = await mockGateway();
    let seen = 0;
    return {
      reporter: new PushgatewayReporter({ url, jobName: 'contract', naming }),
      total: (name) => totalIn(requests.findLast(({ body }) => body.includes(name))?.body ?? '', name),
      output() {
        const fresh = requests.slice(seen);
        seen = requests.length;
        return fresh.map(({ body }) => body).join('');
      },
    };
  });
  for (const { name, run } of pushed) test(`PushgatewayReporter ${name}`, run);
});
