import { setImmediate as nextTurn } from 'node:timers/promises';

export function median(values: readonly number[]): number {
  return values.toSorted((a: number, b: number): number => a - b)[values.length >> 1] ?? NaN;
}

export function check(what: string, actual: number, expected: number): void {
  if (actual !== expected) throw new Error(`${what} is ${actual}; expected ${expected}`);
}

/** Heap and buffers that survive a collection. Needs --expose-gc. */
export async function liveBytes(): Promise<number> {
  // Buffers are freed a turn after the collection that finds them dead.
  for (let round = 0; round < 3; round++) {
    await nextTurn();
    (globalThis.gc as () => void)();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** How long `work` takes, and the longest that a 1 ms timer has to wait meanwhile, both in ms. */
export async function timed<T>(work: () => Promise<T>): Promise<{ time: number; stall: number; result: T }> {
  await nextTurn();
  const started = performance.now();
  let [last, stall] = [started, 0];
  const tick = (): void => {
    const now = performance.now();
    stall = Math.max(stall, now - last);
    last = now;
  };
  const timer = setInterval(tick, 1);
  const result = await work().finally((): void => clearInterval(timer));
  tick();
  return { time: last - started, stall, result };
}

/** The total of the counters and of the histograms' counts in a scrape. */
export function scrapedTotal(text: string): number {
  let total = 0;
  for (const [, value] of text.matchAll(/^\w+_(?:total|count)\{.*\} (\d+)/gm)) total += Number(value);
  return total;
}
