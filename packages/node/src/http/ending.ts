// Finds out when and how a response ends, in each of the ways that Node has for it.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';

/** `wasAborted`: not all of the response was handed to the network. `hasBegun`: its status was. */
export type OnEnd = (wasAborted: boolean, hasBegun: boolean) => void;

/** One listener serves a whole connection, however many requests are pipelined on it. */
const queuedOn: WeakMap<Socket, Set<() => void>> = new WeakMap();

/** Calls `onEnd` exactly once. */
export function watchEnding(request: IncomingMessage, response: ServerResponse, onEnd: OnEnd): void {
  const { socket } = request;
  const { stream } = response as { stream?: ServerHttp2Stream };
  const isHttp2 = request.httpVersionMajor === 2 && stream !== undefined;
  let hasEnded = false;
  let queue: Set<() => void> | undefined;

  const end = (wasAborted: boolean): void => {
    if (hasEnded) return;
    hasEnded = true;
    const neverHadTurn = queue?.delete(abort) === true && wasAborted && !response.socket;
    onEnd(wasAborted, response.headersSent && !neverHadTurn);
  };
  const abort = (): void => end(true);
  // 'finish' also comes when the last write has failed, and over HTTP/2 whenever the stream closes.
  const finish = (): void =>
    end(isHttp2 ? stream.aborted || Boolean(stream.rstCode) || !response.writableEnded : isBroken(socket));

  // Earlier middleware may have taken so long that the client has gone.
  if (isHttp2 ? stream.destroyed : response.closed || socket?.destroyed) {
    end(!response.writableEnded);
    return;
  }
  response.on('finish', finish);
  response.on('close', abort);
  // A pipelined response that still waits for its turn is not told that the connection has closed.
  if (!isHttp2 && response.socket === null && socket) queue = queueOf(socket).add(abort);
}

function isBroken(socket: Socket | undefined): boolean {
  return Boolean(socket?.destroyed || socket?.errored);
}

function queueOf(socket: Socket): Set<() => void> {
  const found = queuedOn.get(socket);
  if (found !== undefined) return found;
  const queue = new Set<() => void>();
  queuedOn.set(socket, queue);
  socket.once('close', (): void => {
    for (const abort of queue) abort();
  });
  return queue;
}
