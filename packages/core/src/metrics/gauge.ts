import type { SettableGauge } from '../api/metrics.js';
import { repeat } from '../support/clock.js';
import { isThenable } from '../support/promises.js';
import type { Family, Series } from './family.js';

const HOLDS_NUMBER: unique symbol = Symbol('number');
// A poll that hangs is given up after this many intervals, or the gauge would be frozen for good.
const PATIENCE: number = 5;

/** One class for set, callback and polled gauges, so that a new declaration can replace any of them. */
export class GaugeMetric implements SettableGauge, Series {
  family: Family;
  private value: unknown = undefined;
  // A field that only ever holds numbers is updated in place, without allocating.
  private number: number = 0;
  private writes: number = 0;
  private callback: (() => unknown) | undefined = undefined;
  private stopPolling: (() => void) | undefined = undefined;

  constructor(family: Family) {
    this.family = family;
  }

  get kind(): 'gauge' {
    return 'gauge';
  }

  set(value: unknown): void {
    if (typeof value === 'number') {
      this.number = value;
      this.value = HOLDS_NUMBER;
    } else this.value = value;
    this.callback = undefined;
    this.writes++;
  }

  getValue(): unknown {
    const { callback } = this;
    if (callback === undefined) return this.value === HOLDS_NUMBER ? this.number : this.value;
    try {
      const value = callback();
      if (!isThenable(value)) return value;
      value.then(undefined, (): void => {});
      this.family.diagnose('read-failed', 'returned a promise; use polledGauge for asynchronous values');
    } catch (cause) {
      this.family.readFailed(cause);
    }
    return undefined;
  }

  useCallback(callback: () => unknown): void {
    this.end();
    this.callback = callback;
  }

  usePoll(poll: () => unknown, interval: number): void {
    this.end();
    this.callback = undefined;
    let awaited: object | undefined;
    let waits = 0;
    const ask = async (): Promise<void> => {
      if (awaited !== undefined) {
        this.family.diagnose('read-failed', `has not answered within ${interval} ms`);
        if (++waits < PATIENCE) return;
      }
      const request = {};
      [awaited, waits] = [request, 0];
      try {
        const answer = await poll();
        if (awaited === request) this.value = answer;
      } catch (cause) {
        if (awaited === request) this.family.readFailed(cause);
      }
      if (awaited === request) awaited = undefined;
    };
    // Nothing would ever stop the timer of an unreported gauge, so it is polled once.
    const cancel = this.family.reported ? repeat(this.family.hub.clock, interval, ask) : undefined;
    this.stopPolling = (): void => {
      cancel?.();
      awaited = undefined;
    };
    void ask();
  }

  activity(): number {
    return this.writes;
  }

  end(): void {
    this.stopPolling?.();
    this.stopPolling = undefined;
  }
}
