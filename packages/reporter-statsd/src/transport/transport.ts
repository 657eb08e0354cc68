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
