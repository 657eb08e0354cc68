import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import {
  type Diagnostic,
  MetricRegistry,
  type MetricReporter,
  type ReporterOptions,
} from '@scopemetrics/core';
import { ManualClock } from '@scopemetrics/core/testing';
import { expect, onTestFinished, vi } from 'vitest';
import { StatsDReporter, type StatsDReporterOptions } from '../src/index.js';

export const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

/** A registry on a manual clock with one StatsD reporter, whose dropped points are counted. */
export async function attach(options: StatsDReporterOptions, reporterOptions: ReporterOptions = {}) {
  const clock = new ManualClock();
  const diagnostics: Diagnostic[] = [];
  const registry = new MetricRegistry({ clock, onDiagnostic: (each) => void diagnostics.push(each) });
  const reporter: MetricReporter = new StatsDReporter(options);
  const counted = { dropped: 0 };
  const open = reporter.open?.bind(reporter);
  reporter.open = (context) => open?.({ ...context, countDropped: (points) => (counted.dropped += points) });
  await registry.addReporter(reporter, { interval: '1 d', ...reporterOptions });
  onTestFinished(async () => {
    registry.root.close();
    const closing = registry.close();
    await clock.advanceAsync(reporterOptions.timeout ?? '10s');
    await closing;
  });
  const flush = async () => expect(await registry.flush()).toEqual({ ok: true, failures: [] });
  return { registry, root: registry.root, clock, diagnostics, counted, flush };
}

/** A UDP server. `drain` gives the packets that arrived since its last call. */
export async function udpServer(host = '127.0.0.1', port = 0) {
  const socket = createSocket({ type: host.includes(':') ? 'udp6' : 'udp4', recvBufferSize: 4 << 20 });
  const packets: string[] = [];
  let drained = () => {};
  socket.on('message', (packet) => (packet.length === 0 ? drained() : packets.push(packet.toString())));
  await once(socket.bind(port, host), 'listening');
  onTestFinished(() => void socket.close());
  const bound = socket.address().port;
  // An empty datagram queues up behind all that was sent before it.
  async function drain() {
    await new Promise<void>((resolve) => {
      drained = resolve;
      socket.send('', bound, host);
    });
    return packets.splice(0);
  }
  return { host, port: bound, drain };
}

export async function tcpServer(port = 0, { paused = false } = {}) {
  const sockets = new Set<Socket>();
  const received: string[] = [];
  const server = createServer({ pauseOnConnect: paused }, (socket) => {
    const index = received.push('') - 1;
    sockets.add(socket);
    socket.on('data', (data) => (received[index] += data)).on('error', () => {});
    socket.on('close', () => sockets.delete(socket));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return {
    port: (server.address() as AddressInfo).port,
    sockets,
    /** The complete lines of all connections. */
    lines: () => received.flatMap((text) => text.split('\n').slice(0, -1)),
    /** Resolves once the clients have hung up in turn. */
    async stop() {
      for (const socket of sockets) socket.end();
      await once(server.close(), 'close');
    },
  };
}

export const linesOf = (packets: string[]) => packets.flatMap((packet) => packet.split('\n'));

/** A reporter and a UDP server. `report` flushes, and gives the lines that arrived. */
export async function overUdp(options: StatsDReporterOptions = {}, reporterOptions: ReporterOptions = {}) {
  const { host, port, drain } = await udpServer();
  const attached = await attach({ host, port, ...options }, reporterOptions);
  const packets = () => attached.flush().then(drain);
  return { ...attached, drain, packets, report: () => packets().then(linesOf) };
}

/** The sum of each name's counter lines. */
export function totalsOf(lines: string[]) {
  const totals = new Map<string, number>();
  for (const line of lines) {
    const [, name, value] = /^(.*):([^:]*)\|c/.exec(line) ?? [];
    if (name !== undefined) totals.set(name, (totals.get(name) ?? 0) + Number(value));
  }
  return totals;
}
