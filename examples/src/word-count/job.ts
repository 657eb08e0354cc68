// The job itself: it reads lines, splits them into words and counts these, with every kind of metric.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { createInterface } from 'node:readline';
import { flinkScopes, type MetricGroup, SlidingWindowHistogram } from 'scopemetrics';

export function taskGroup(root: MetricGroup, jobName: string): MetricGroup {
  return root
    .addScope(flinkScopes.taskManager, { host: hostname(), tm_id: 'tm1' })
    .addScope(flinkScopes.taskManagerJob, { job_id: jobName, job_name: jobName })
    .addScope(flinkScopes.task, {
      task_id: 'main',
      task_name: 'main',
      task_attempt_id: 'first',
      task_attempt_num: 0,
      subtask_index: 0,
    });
}

/** Counts how often each word occurs. A word is whatever stands between white space. */
export async function countWords(task: MetricGroup, path: string): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  const [read, split, count] = ['read', 'split', 'count'].map((name) =>
    task.addScope(flinkScopes.operator, { operator_name: name }),
  ) as [MetricGroup, MetricGroup, MetricGroup];
  read.polledGauge('fileSize', async (): Promise<number> => (await stat(path)).size, {
    description: 'Size of the input',
    unit: 'By',
  });
  const open = read.upDownCounter('openFiles', { description: 'Files being read' });
  const lines = read.meter('lines', { description: 'Lines read' });
  const words = split.counter('words', { description: 'Words seen' });
  const perLine = split.distribution('wordsPerLine', { description: 'Words in a line' });
  const length = count.histogram('wordLength', { description: 'Characters in a word' });
  const recent = count.histogram('recentWordLength', new SlidingWindowHistogram(100), {
    description: 'The same, for the last 100',
  });
  count.gauge('distinct', (): number => counts.size, { description: 'Different words' });

  open.inc();
  await task.timer('run', { description: 'Time to count a file' }).time(async (): Promise<void> => {
    for await (const line of createInterface({ input: createReadStream(path) })) {
      const found = line.match(/\S+/g) ?? [];
      lines.markEvent();
      words.inc(found.length);
      perLine.update(found.length);
      for (const word of found) {
        length.update(word.length);
        recent.update(word.length);
        counts.set(word, (counts.get(word) ?? 0) + 1);
      }
    }
  });
  open.dec();
  return counts;
}
