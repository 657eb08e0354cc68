/** The registry's source of time and timers. Tests pass a `ManualClock`. */
export interface Clock {
  /** Milliseconds since some fixed moment. Never jumps. */
  now(): number;
  /** Milliseconds since 1970. May jump. */
  wallTime(): number;
  /** Calls back once after `delay` ms, and returns a function that cancels. Holds the process open only if `keepAlive`. */
  setTimeout(callback: () => void, delay: number, keepAlive?: boolean): () => void;
}

// Node runs a timer with a longer delay at once.
const LONGEST_DELAY: number = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: (): number => performance.now(),
  wallTime: (): number => Date.now(),
  setTimeout(callback: () => void, delay: number, keepAlive: boolean = false): () => void {
    let timer: ReturnType<typeof setTimeout>;
    const wait = (remaining: number): void => {
      const next = remaining > LONGEST_DELAY ? (): void => wait(remaining - LONGEST_DELAY) : callback;
      timer = setTimeout(next, Math.min(remaining, LONGEST_DELAY));
      if (!keepAlive) timer.unref?.();
    };
    wait(delay);
    return (): void => clearTimeout(timer);
  },
};

/** Calls back every `period` ms until cancelled. Ticks missed during a stall are skipped, not made up. */
export function repeat(clock: Clock, period: number, callback: () => void): () => void {
  let due = clock.now() + period;
  const tick = (): void => {
    const now = clock.now();
    due = now - due > period / 2 ? now + period : due + period;
    cancel = clock.setTimeout(tick, Math.min(due - now, period * 2));
    callback();
  };
  let cancel = clock.setTimeout(tick, period);
  return (): void => cancel();
}
