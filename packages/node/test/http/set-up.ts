import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { setUp } from '../../../core/test/set-up.js';

export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

export async function setUpHttp() {
  const base = await setUp();
  const named = (name: string) => base.reporter.metrics.filter((each) => each.name === name);
  const keys = ['http.request.method', 'http.route', 'http.response.status_code', 'error.type'];
  return {
    ...base,
    /** Counts by "method route status error", with a dash for each absent attribute. */
    counts: () =>
      Object.fromEntries(
        named('duration').map(({ group, metric }) => [
          keys.map((key) => group.getAllVariables()[`<${key}>`] ?? '-').join(' '),
          metric.getCount(),
        ]),
      ),
    inFlight: () => named('active_requests').reduce((sum, { metric }) => sum + metric.getCount(), 0),
  };
}

export async function serve(server) {
  if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void [server.close(), server.closeAllConnections?.()]);
  const { port } = server.address();
  return {
    port,
    async ask(path: string, method = 'GET') {
      const response = await fetch(`http://127.0.0.1:${port}${path}`, { method });
      return { status: response.status, text: await response.text() };
    },
    /** Sends all the requests on one connection, without waiting for answers. */
    send(...paths: string[]) {
      const socket = connect(port, '127.0.0.1').on('error', () => {});
      socket.write(paths.map((path) => `GET ${path} HTTP/1.1\r\nHost: test\r\n\r\n`).join(''));
      return socket;
    },
  };
}
