// Delivers the last values of a program that ends without close(). One listener serves all registries.

/** Each registry's flush, and whether it is still to be called. */
const flushes: Map<() => unknown, boolean> = new Map();

function onBeforeExit(): void {
  for (const [flush, isArmed] of flushes) {
    if (!isArmed) continue;
    // The flush's own work brings the event back; answering again would never end.
    flushes.set(flush, false);
    // Later, so that what the application's own listeners record is included.
    setTimeout(flush, 0);
  }
}

export function flushBeforeExit(flush: () => unknown): void {
  if (flushes.size === 0) globalThis.process?.on?.('beforeExit', onBeforeExit);
  flushes.set(flush, true);
}

export function cancelFlushBeforeExit(flush: () => unknown): void {
  if (flushes.delete(flush) && flushes.size === 0) globalThis.process?.off?.('beforeExit', onBeforeExit);
}
