const SLICE_MILLISECONDS: number = 2;
const STEPS_PER_CLOCK_READ: number = 16;

/**
 * Splits long work into slices of about 2 ms, so that the event loop stays free.
 * @example for (const item of items) { handle(item); if (slicer.isDue()) await slicer.pause(); }
 */
export class TimeSlicer {
  private readonly signal: AbortSignal | undefined;
  // Real time, whatever the registry's clock: it is the real event loop that waits.
  private deadline: number = performance.now() + SLICE_MILLISECONDS;
  private steps: number = 0;

  /** @param signal makes `pause` reject once it has aborted */
  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  /** Whether the slice is used up. Cheap enough for each item; `steps` says how many small items a large one equals. */
  isDue(steps: number = 1): boolean {
    this.steps += steps;
    if (this.steps < STEPS_PER_CLOCK_READ) return false;
    this.steps = 0;
    return performance.now() >= this.deadline;
  }

  /** Lets timers and I/O run, then starts the next slice. */
  async pause(): Promise<void> {
    await new Promise((resolve: (value: unknown) => void): unknown =>
      (globalThis.setImmediate ?? setTimeout)(resolve),
    );
    this.signal?.throwIfAborted();
    this.deadline = performance.now() + SLICE_MILLISECONDS;
  }
}
