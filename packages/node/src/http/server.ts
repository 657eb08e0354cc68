import type { IncomingMessage, ServerResponse } from 'node:http';
import type { MetricGroup } from '@scopemetrics/core';
import { contextOf } from '@scopemetrics/core/reporter';
import { Recorder } from './recorder.js';
import type { HttpMetricsHandle, HttpMetricsOptions, HttpRequest, HttpServer } from './types.js';

/**
 * Reports `http.server.request.duration` and `http.server.active_requests` for a server of `node:http`,
 * `node:https` or `node:http2`. Requests have a route only if the `route` option gives one.
 * @throws TypeError for a bad option, or for anything but a server
 */
export function instrumentServer<Request = HttpRequest>(
  group: MetricGroup,
  server: HttpServer,
  options?: HttpMetricsOptions<Request>,
): HttpMetricsHandle {
  // An Express application is an event emitter too, but a function, and it emits no requests.
  if (typeof server !== 'object' || typeof server?.prependListener !== 'function')
    throw new TypeError('instrumentServer: expected a Node server, as from createServer() or app.listen()');
  const recorder = new Recorder('instrumentServer', group, options);
  const onRequest = (request: object, response: object): void =>
    void recorder.observe(request as IncomingMessage, response as ServerResponse, request as Request);
  server.prependListener('request', onRequest);
  const detach = (): void => void server.removeListener('request', onRequest);
  const cancel = contextOf(group).onClose(detach);
  return {
    stop(): void {
      cancel();
      detach();
    },
  };
}
