import { expect, test } from 'vitest';
import { startPushgateway } from '../../../../e2e/support/prometheus.js';
import { FLINK, load, reporter, taskManagerIn } from './support.js';

test("a real Pushgateway takes the pushes of Flink's example, and the deletion that is its default", async () => {
  const url = await startPushgateway();
  const { registry, root } = await load(
    reporter(
      `factory.class: ${FLINK}.prometheus.PrometheusPushGatewayReporterFactory`,
      ...[`hostUrl: ${url}`, 'jobName: myJob', 'groupingKey: k1=v1;k2=v2', 'interval: 60 SECONDS'],
    ),
  );
  const scrape = async () => (await fetch(`${url}/metrics`)).text();
  taskManagerIn(root).counter('numRecords').inc(7);
  await registry.flush();
  expect(await scrape()).toMatch(
    /^flink_taskmanager_numRecords\{.*job="myJob\w{32}",k1="v1",k2="v2".*\} 7$/m,
  );
  expect(await registry.close()).toEqual({ ok: true, failures: [] });
  expect(await scrape()).not.toContain('flink_');
});
