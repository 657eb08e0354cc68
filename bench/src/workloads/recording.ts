import { GCProfiler, getHeapStatistics } from 'node:v8';
import type { Library, Recorder } from '../libraries/library.js';
import { check } from '../measuring.js';
import type { Figures, Parent, Workload } from './workload.js';

type Way = 'plainCounter' | 'keptCounter' | 'labeledCounter' | 'bucketHistogram' | 'quantileHistogram';

const ROUND_MILLISECONDS: number = 40;
const ROUNDS: number = 9;

/** Bytes allocated while `work` runs, whether or not they are collected meanwhile. */
function allocatedBy(work: () => void): number {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  let bytes = getHeapStatistics().used_heap_size - before;
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes;
}

async function measure(recorder: Recorder): Promise<Figures> {
  let recorded = 0;
  const round = (events: number): number => {
    const started = performance.now();
    recorder.run(events);
    recorded += events;
    return performance.now() - started;
  };
  // Short calls first, so that the loop is compiled as a whole and not only from inside.
  for (let call = 0; call < 500; call++) round(256);
  let events = 65_536;
  while (round(events) < ROUND_MILLISECONDS) events *= 2;
  const nanoseconds = Math.min(
    ...Array.from({ length: ROUNDS }, (): number => (round(events) * 1e6) / events),
  );
  const bytes = allocatedBy((): unknown => round(events)) / events;
  check('the count', await recorder.count(), recorded);
  return { nanoseconds, bytes };
}

/** The cost of one event. With `mixed`, the library has first been used for every kind of metric. */
export function recording(way: Way, mixed: boolean): Workload {
  return async (library: Library, parent: Parent): Promise<Figures | undefined> => {
    const create = library[way];
    if (create === undefined) return undefined;
    if (mixed) library.useEveryKind?.();
    return measure(create(parent));
  };
}
