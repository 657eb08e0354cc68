// biome-ignore lint/suspicious/noTsIgnore: it must reach the declarations, for projects without @types/node
/** @ts-ignore */
import type { Transform } from 'node:stream';
import type { MetricGroup } from '@scopemetrics/core';

/** A value, or a promise of it. */
export type Awaitable<T> = T | PromiseLike<T>;

/** What `open` is given. */
export interface OperatorContext {
  /** The stage's own group, which is closed when the stream ends or fails. */
  getMetricGroup(): MetricGroup;
}

/** What any operator may have beside its `map`, `filter` or `flatMap`. */
export interface OperatorLifecycle {
  /** Runs before the first record. A promise is awaited. */
  open?(context: OperatorContext): unknown;
  /** Runs once: after the last record, on failure (that of `open` too) or on `destroy()`. A promise is awaited. */
  close?(): unknown;
}

/** Options of `operator`. */
export interface OperatorOptions {
  /** How many records each side of the stage buffers. Default 16. */
  readonly highWaterMark?: number;
}

/** An object-mode `Transform` whose records are of type `Out`. */
export type OperatorStream<Out> = {
  read(size?: number): Out | null;
  [Symbol.asyncIterator](): AsyncIterableIterator<Out>;
} & Transform;
