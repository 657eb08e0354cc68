import { reporterContract } from '@scopemetrics/core/testing';
import { describe, test } from 'vitest';
import { StatsDReporter, type StatsDReporterOptions } from '../src/index.js';
import { linesOf, tcpServer, udpServer } from './support.js';

async function serverFor(protocol: string | undefined) {
  if (protocol === 'tcp') return tcpServer();
  const { port, drain } = await udpServer();
  const all: string[] = [];
  async function lines() {
    all.push(...linesOf(await drain()));
    return all;
  }
  return { port, lines };
}

describe.each<StatsDReporterOptions>([
  {},
  { dialect: 'dogstatsd' },
  { dialect: 'telegraf' },
  { naming: 'flink' },
  { protocol: 'tcp' },
])('the reporter contract with %o', (options) => {
  const checks = reporterContract(async () => {
    const { port, lines } = await serverFor(options.protocol);
    let seen = 0;
    return {
      reporter: new StatsDReporter({ host: '127.0.0.1', port, ...options }),
      async total(name) {
        const matching = (await lines()).filter((line) => line.includes(name));
        const values = matching.map((line) => Number(/:([^:|]*)\|/.exec(line)?.[1]));
        return options.naming === 'flink' ? values.at(-1) : values.reduce((sum, value) => sum + value, 0);
      },
      async output() {
        const fresh = (await lines()).slice(seen);
        seen += fresh.length;
        return fresh.join('\n');
      },
    };
  });
  for (const { name, run } of checks) test(name, run);
});
