import { type Clock, repeat } from './clock.js';

/**
 * Counts periods of time. Metrics compare `epoch` with the one they last saw, which costs less
 * than reading a clock, and needs no list of metrics to visit.
 */
export class Ticker {
  epoch: number = 0;
  /** When `epoch` last moved. */
  time: number;
  /** For the few metrics that must act on the tick itself. */
  readonly listeners: Set<() => void> = new Set();
  readonly stop: () => void;

  constructor(clock: Clock, period: number) {
    this.time = clock.now();
    this.stop = repeat(clock, period, (): void => {
      this.epoch++;
      this.time = clock.now();
      for (const listener of this.listeners) listener();
    });
  }
}
