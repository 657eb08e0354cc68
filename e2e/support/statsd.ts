import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { freeTcpPort, freeUdpPort, stop, temporaryFolder } from './net.js';

// The daemon calls util.log, which newer Node lacks, and prints its tables with util.inspect.
const PRELUDE = `const util = require('node:util');
util.log ??= () => {};
util.inspect = (value) => JSON.stringify(value);`;

/** Etsy's StatsD daemon on loopback, until the test ends. It never flushes, so counters hold their totals. */
export async function startStatsd(protocol: 'udp' | 'tcp' = 'udp') {
  const folder = temporaryFolder();
  const port = protocol === 'udp' ? await freeUdpPort() : await freeTcpPort();
  const managementPort = await freeTcpPort();
  const config = {
    servers: [{ server: `./servers/${protocol}`, address: '127.0.0.1', port }],
    mgmt_address: '127.0.0.1',
    mgmt_port: managementPort,
    backends: [],
    flushInterval: 86_400_000,
    automaticConfigReload: false,
  };
  writeFileSync(join(folder, 'config.js'), JSON.stringify(config));
  writeFileSync(join(folder, 'prelude.cjs'), PRELUDE);
  const daemon = createRequire(import.meta.url).resolve('statsd/stats.js');
  const child = spawn(
    process.execPath,
    ['-r', join(folder, 'prelude.cjs'), daemon, join(folder, 'config.js')],
    {
      stdio: 'ignore',
    },
  );
  onTestFinished(() => stop(child));

  async function table(command: 'counters' | 'gauges'): Promise<Record<string, number>> {
    const socket = connect(managementPort, '127.0.0.1').setEncoding('utf8');
    socket.write(`${command}\n`);
    let answer = '';
    for await (const chunk of socket) {
      answer += chunk;
      if (answer.endsWith('END\n\n')) break;
    }
    return JSON.parse(answer.slice(0, -'END\n\n'.length));
  }
  await vi.waitFor(() => table('counters'), { timeout: 30_000, interval: 50 });
  return { port, counters: () => table('counters'), gauges: () => table('gauges') };
}
