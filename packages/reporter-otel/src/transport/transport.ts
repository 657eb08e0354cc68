import type { Batch } from '../model/sweep.js';
import type { TlsOptions } from '../options.js';
import type { Protocol } from '../settings.js';

export interface Endpoint {
  readonly url: string;
  readonly protocol: Protocol;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly gzip: boolean;
  /** Present for an `https:` URL. */
  readonly tls: TlsOptions | undefined;
}

/**
 * - `unavailable`: not taken, and worth another try.
 * - `unknown`: it may or may not have been taken.
 * - `invalid`: not taken, because of its content or size.
 * - `refused`: not taken, for a reason that will not pass soon.
 */
export type Failure = 'unavailable' | 'unknown' | 'invalid' | 'refused';

export type Outcome =
  | { readonly status: 'accepted'; readonly rejectedPoints?: number; readonly message?: string }
  | { readonly status: Failure; readonly message: string; readonly retryAfter?: number | undefined };

export interface SendSignals {
  /** The report's deadline. Nothing may begin after it. */
  readonly deadline: AbortSignal;
  /** The answer is no longer wanted. */
  readonly cancel: AbortSignal;
}

/** Makes one attempt, and settles once `cancel` aborts. Never rejects. */
export type Send = (signals: SendSignals) => Promise<Outcome>;

export interface Transport {
  /** The most that a batch may weigh. */
  readonly maxBytes: number;
  /** Whether it makes further attempts by itself, which cannot be stopped. */
  readonly retriesItself: boolean;
  /** Whether a request that waits for its answer keeps the process alive. */
  readonly holdsProcess: boolean;
  /** Encodes a batch. Each call of the result sends the same request. */
  prepare(batch: Batch, signal: AbortSignal): Promise<Send>;
  close(): void | Promise<void>;
}

export function failureOfHttpStatus(status: number): Failure {
  if (status === 429 || status === 503) return 'unavailable';
  // A gateway has lost sight of a request that it may have passed on.
  if (status === 502 || status === 504) return 'unknown';
  return status === 400 || status === 413 ? 'invalid' : 'refused';
}

const GRPC_FAILURES: Readonly<Record<number, Failure>> = {
  1: 'unknown', // CANCELLED
  3: 'invalid', // INVALID_ARGUMENT
  4: 'unknown', // DEADLINE_EXCEEDED
  8: 'unavailable', // RESOURCE_EXHAUSTED
  10: 'unavailable', // ABORTED
  11: 'unavailable', // OUT_OF_RANGE
  14: 'unknown', // UNAVAILABLE, which is also what a dropped connection gives
  15: 'unknown', // DATA_LOSS
};

/** grpc-js tells these cases apart only in its messages. */
export function failureOfGrpcStatus(code: number, message: string): Failure {
  if (/No connection established|Name resolution failed/.test(message)) return 'unavailable';
  if (code === 8 && message.includes('larger than max')) return 'invalid';
  return message.includes('RST_STREAM') ? 'unknown' : (GRPC_FAILURES[code] ?? 'refused');
}
