import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';

export async function* linesOf(path: string): AsyncGenerator<string> {
  const input = createReadStream(path);
  try {
    yield* createInterface({ input });
  } finally {
    input.destroy();
  }
}

/** The file's lines again and again, at a pace that rises and falls, so that charts have something to show. */
export async function* replayOf(path: string, stop: AbortSignal): AsyncGenerator<string> {
  while (!stop.aborted) {
    for await (const line of linesOf(path)) {
      if (stop.aborted) return;
      yield line;
      await setTimeout(45 + 40 * Math.sin(performance.now() / 5000));
    }
    await setTimeout(10);
  }
}
