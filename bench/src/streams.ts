// What an operator costs for each record, beside a bare Transform that does the same work.
//   node bench/dist/streams.js
import { execFileSync } from 'node:child_process';
import { Readable, Transform, type TransformCallback, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { MetricRegistry } from 'scopemetrics';
import { instrumentStream, operator, trackLatency } from 'scopemetrics/node';
import { InMemoryReporter } from 'scopemetrics/testing';
import { check } from './measuring.js';

const RECORDS: number = 150_000;
const STAGES: number = 3;
const ROUNDS: number = 8;
const PROCESSES: number = 6;
const VARIANTS = ['bare Transform', 'operator', 'operator, latency on', 'instrumentStream'] as const;
type Variant = (typeof VARIANTS)[number];

interface Workload {
  record(index: number): unknown;
  map(record: unknown): unknown;
  readonly isAsync?: boolean;
}

const LINES: readonly string[] = Array.from({ length: 64 }, (_: unknown, id: number): string =>
  JSON.stringify({ id, user: `user-${id}`, action: 'view', path: `/items/${id}` }),
);
const next = ({ value }: { value: number }): object => ({ value: value + 1 });
const line = (index: number): unknown => LINES[index % LINES.length];

const WORKLOADS: Record<string, Workload> = {
  Objects: { record: (value: number): object => ({ value }), map: next },
  'Objects, async': {
    record: (value: number): object => ({ value }),
    map: async (record: { value: number }): Promise<object> => next(record),
    isAsync: true,
  },
  'Strings, passed through': { record: line, map: (text: string): string => text },
  'Strings, upper-cased': { record: line, map: (text: string): string => text.toUpperCase() },
};

function bareTransform({ map, isAsync }: Workload): Transform {
  const sync = (record: unknown, _encoding: string, done: TransformCallback): void => done(null, map(record));
  const awaiting = (record: unknown, _encoding: string, done: TransformCallback): void =>
    void (map(record) as Promise<unknown>).then((result: unknown): void => done(null, result), done);
  return new Transform({ objectMode: true, transform: isAsync ? awaiting : sync });
}

/** Nanoseconds for one record to pass the whole pipeline. */
async function runOnce(workload: Workload, variant: Variant): Promise<number> {
  const registry = new MetricRegistry();
  const reporter = new InMemoryReporter();
  await registry.addReporter(reporter);
  if (variant === 'operator, latency on') trackLatency(registry.root, { interval: 10 });
  const stages = Array.from({ length: STAGES }, (_: unknown, index: number): Transform => {
    if (variant === 'bare Transform') return bareTransform(workload);
    if (variant === 'instrumentStream')
      return instrumentStream(registry.root, `s${index}`, bareTransform(workload));
    return operator(registry.root, `s${index}`, { map: workload.map });
  });
  const counter = reporter.get(`operator_name.s${STAGES - 1}.numRecordsOut`);

  let [sent, received] = [0, 0];
  const source = new Readable({
    objectMode: true,
    read(): void {
      while (sent < RECORDS) if (!this.push(workload.record(sent++))) return;
      this.push(null);
    },
  });
  const sink = new Writable({
    objectMode: true,
    write(_record: unknown, _encoding: string, done: () => void): void {
      received++;
      done();
    },
  });
  const started = performance.now();
  await pipeline([source, ...stages, sink]);
  const elapsed = performance.now() - started;
  check('records received', received, RECORDS);
  if (variant !== 'bare Transform')
    check('numRecordsOut', counter?.kind === 'counter' ? counter.getCount() : 0, RECORDS);
  await registry.close();
  return (elapsed * 1e6) / RECORDS;
}

async function measure(workload: Workload, variant: Variant): Promise<number> {
  await runOnce(workload, variant);
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await runOnce(workload, variant));
  return Math.min(...times);
}

// Each variant has processes of its own, so that V8's view of Node's stream code is not shaped by the others.
function compare(name: string): string {
  const times = VARIANTS.map((): number[] => []);
  for (let round = 0; round < PROCESSES; round++) {
    for (const [index, variant] of VARIANTS.entries()) {
      const command = [fileURLToPath(import.meta.url), name, variant];
      times[index]?.push(
        Number(execFileSync(process.execPath, command, { encoding: 'utf8', timeout: 60_000 })),
      );
    }
  }
  const [bare = NaN, ...others] = times.map((each: number[]): number => Math.min(...each));
  const beside = (time: number): string =>
    `${time.toFixed(0)} (${time < bare ? '' : '+'}${((time / bare - 1) * 100).toFixed(0)}%)`;
  return `| ${[name, bare.toFixed(0), ...others.map(beside)].join(' | ')} |`;
}

const [name, variant] = process.argv.slice(2);
if (name !== undefined) console.log(`${await measure(WORKLOADS[name] as Workload, variant as Variant)}`);
else {
  console.log(`Nanoseconds for a record to pass a source, ${STAGES} stages and a sink (best round)\n`);
  console.log(`| Records | ${VARIANTS.join(' | ')} |\n|---${'|---'.repeat(VARIANTS.length)}|`);
  for (const each of Object.keys(WORKLOADS)) console.log(compare(each));
}
