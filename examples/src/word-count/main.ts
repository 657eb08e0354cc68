import { access } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { MetricRegistry } from 'scopemetrics';
import { addBackends } from './backends.js';
import { countWords, taskGroup } from './job.js';

const USAGE: string = 'usage: npm start -- [file] [--once] [--port 9249] [--statsd host:port] [--otlp url]';

async function main(registry: MetricRegistry): Promise<void> {
  const { values: options, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      once: { type: 'boolean' },
      port: { type: 'string', default: '9249-9259' },
      statsd: { type: 'string' },
      otlp: { type: 'string' },
    },
  });
  // npm runs scripts in the package's folder; a path is meant from where the user stands.
  const [file = fileURLToPath(new URL('../../../README.md', import.meta.url))] = positionals;
  const path = resolve(process.env.INIT_CWD ?? '.', file);
  await access(path);

  const backends = await addBackends(registry, options, 'words');
  const counts = await countWords(taskGroup(registry.root, 'word-count'), path);
  const { ok } = await registry.flush();
  if (!ok) process.exitCode = 1;

  const total = [...counts.values()].reduce((sum: number, count: number): number => sum + count, 0);
  console.log(
    `${path} has ${total} words, ${counts.size} of them different. One counter, in four backends:\n`,
  );
  for (const [backend, text] of Object.entries(await backends.received()))
    console.log(`${backend.padEnd(11)} ${text}\n`);

  if (options.once) await registry.close();
  else {
    console.log(`Scrape      ${backends.scrapeUrl}\n\nPress Ctrl-C to stop.`);
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, (): unknown => registry.close());
  }
}

const registry: MetricRegistry = new MetricRegistry();
try {
  await main(registry);
} catch (error) {
  console.error(`${(error as Error).message}\n${USAGE}`);
  process.exitCode = 1;
  await registry.close();
}
