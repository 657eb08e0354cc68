import { MockOtlpServer, normalizeMetrics } from '@elastic/mockotlpserver';
import { onTestFinished } from 'vitest';

/**
 * An independent OTLP receiver on loopback, until the test ends. Receivers in one process hear each
 * other's requests, so start one at a time.
 */
export async function startOtlpReceiver(service: 'http' | 'grpc' = 'http') {
  const requests = [];
  let open = true;
  const server = new MockOtlpServer({
    logLevel: 'error',
    services: [service],
    httpHostname: '127.0.0.1',
    httpPort: 0,
    grpcHostname: '127.0.0.1',
    grpcPort: 0,
    onMetrics: (request) => open && requests.push(normalizeMetrics(request)),
  });
  await server.start();
  onTestFinished(() => {
    open = false;
    return server.close();
  });
  const url = service === 'http' ? new URL('/v1/metrics', server.httpUrl).href : server.grpcUrl.href;
  /** The metrics of one request, by default the last. */
  const metrics = (request = requests.at(-1)) =>
    request?.resourceMetrics.flatMap((resource) => resource.scopeMetrics.flatMap((scope) => scope.metrics)) ??
    [];
  return { url, requests, metrics };
}
