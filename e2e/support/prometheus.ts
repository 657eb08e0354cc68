import { spawn, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { freeTcpPort, run, stop, temporaryFolder } from './net.js';

function installed(command: string) {
  if (spawnSync(command, ['--version']).error === undefined) return command;
  throw new Error(
    `${command} is missing. On Debian or Ubuntu: apt-get install -y --no-install-recommends prometheus prometheus-pushgateway`,
  );
}

async function startDaemon(command: string, args: string[]) {
  const address = `127.0.0.1:${await freeTcpPort()}`;
  const child = spawn(installed(command), [...args, `--web.listen-address=${address}`], { stdio: 'ignore' });
  const isReady = async () => expect((await fetch(`http://${address}/-/ready`)).status).toBe(200);
  await vi.waitFor(isReady, { timeout: 30_000, interval: 100 }).catch(async (error) => {
    await stop(child);
    throw error;
  });
  onTestFinished(() => stop(child));
  return `http://${address}`;
}

/** A real Prometheus that scrapes the URLs each second, until the test ends. The first sample takes some seconds. */
export async function startPrometheus(targets: string[], features: string[] = []) {
  const folder = temporaryFolder();
  const jobs = targets.map((target, index) => ({
    job_name: `target${index}`,
    metrics_path: new URL(target).pathname,
    static_configs: [{ targets: [new URL(target).host] }],
  }));
  writeFileSync(
    join(folder, 'config.yml'),
    JSON.stringify({ global: { scrape_interval: '1s' }, scrape_configs: jobs }),
  );
  const url = await startDaemon('prometheus', [
    `--config.file=${join(folder, 'config.yml')}`,
    `--storage.tsdb.path=${join(folder, 'data')}`,
    ...features.map((feature) => `--enable-feature=${feature}`),
  ]);
  const api = async (path: string, parameters: Record<string, string> = {}) =>
    (await (await fetch(`${url}/api/v1/${path}?${new URLSearchParams(parameters)}`)).json()).data;
  /** The values that an instant query returns. */
  const query = async (promql: string): Promise<number[]> =>
    (await api('query', { query: promql })).result.map(({ value }) => Number(value[1]));
  return { url, api, query };
}

/** A real Pushgateway, until the test ends. Resolves to its URL. */
export function startPushgateway() {
  return startDaemon('prometheus-pushgateway', ['--persistence.file=']);
}

/** Exit code 1 is a parse error, 3 a lint finding. */
export function promtoolCheck(text: string) {
  return run(installed('promtool'), ['check', 'metrics'], { input: text });
}
