/** `interrupted`: the deadline came in the middle of the packet, and any part of it may arrive. */
export type Outcome = 'sent' | 'interrupted';

/** A way to the server. It connects when it has something to send, and again after any failure. */
export interface Transport {
  /** Rejects only if the packet was not sent. Calls never overlap. */
  send(packet: string, signal: AbortSignal): Promise<Outcome>;
  /** A report has ended. */
  rest?(): void;
  close(): void;
}

/** Settles as `work` does, or rejects when the signal aborts. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve: (value: T) => void, reject: (reason: unknown) => void): void => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally((): void => signal.removeEventListener('abort', abort));
  });
}
