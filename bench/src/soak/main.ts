// npm run soak -- [--short] [--seed 1]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { type Backend, OtlpReceiver, Pushgateway, TcpStatsd, UdpStatsd } from './backends.js';
import type { BackendName, Outcome, Plan, Request } from './plan.js';
import { Poller } from './poller.js';

const LONGEST_RUN: number = 900_000;
// The heap varies by about a megabyte, which weighs more in the short form. One leaked map entry and its
// key take over 50 bytes.
const MOST_BYTES_PER_GROUP: Readonly<Record<string, number>> = { short: 32, full: 8 };

const { values: options } = parseArgs({
  options: { short: { type: 'boolean' }, seed: { type: 'string', default: '1' } },
});
const backends: Record<BackendName, Backend> = {
  otlpDelta: new OtlpReceiver(),
  otlpCumulative: new OtlpReceiver(),
  pushgateway: new Pushgateway(),
  statsdUdp: new UdpStatsd(),
  statsdTcp: new TcpStatsd(),
};
const poller: Poller = new Poller();
const checks: [what: string, holds: boolean][] = [];

async function runApplication(plan: Plan): Promise<Outcome | undefined> {
  const child = fork(new URL('application.js', import.meta.url), [JSON.stringify(plan)], {
    execArgv: ['--expose-gc'],
    stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    timeout: LONGEST_RUN,
  });
  let outcome: Outcome | undefined;
  child.on('message', async (request: Request): Promise<void> => {
    if (request.type === 'mode') await backends[request.backend].setMode(request.mode);
    else if (request.type === 'poll') poller.start(request.urls);
    else {
      outcome = request.outcome;
      await poller.stop();
    }
    child.send('done');
  });
  const [errors, [code]] = await Promise.all([text(child.stderr as Readable), once(child, 'exit')]);
  await poller.stop();
  checks.push([
    `the process exits unaided, with no uncaught error or warning ${errors}`,
    code === 0 && errors === '',
  ]);
  return outcome;
}

/** How much of a metric a backend may lack. Nothing where the backend keeps no such total. */
function mostLost(backend: string, metric: string, total: number, admitted: number): number | undefined {
  if (backend === 'pushgateway') return ['steady', 'outage', 'recovered'].includes(metric) ? 0 : undefined;
  if (backend.startsWith('otlp') || metric === 'recovered') return 0;
  if (metric === 'outage' || metric === 'churned') return backend === 'statsdUdp' ? total : 0;
  // A step adds up to nine records, and one to each other metric.
  return metric === 'records' ? admitted * 9 : admitted;
}

function compare({ model, admitted, dropped, failures, growth }: Outcome): void {
  for (const [name, { totals }] of Object.entries(backends)) {
    // UDP never learns of a fault.
    if (name !== 'statsdUdp')
      checks.push([`${name} met faults: ${failures[name]} failed reports`, (failures[name] ?? 0) > 0]);
    for (const [metric, expected] of Object.entries(model)) {
      const held = totals.get(metric) ?? 0;
      const shed = metric === 'churned' ? (dropped[name] ?? 0) : 0;
      const what = `${name} holds ${held} of ${expected} ${metric}${shed > 0 ? `, and ${shed} are counted as dropped` : ''}`;
      const mayLose = mostLost(name, metric, expected, admitted[name] ?? 0);
      const lost = expected - held - shed;
      if (mayLose !== undefined)
        checks.push([mayLose > 0 ? `${what} (may lose ${mayLose})` : what, lost >= 0 && lost <= mayLose]);
    }
  }
  for (const [state, bytes] of Object.entries(growth)) {
    checks.push([
      `with the backends ${state}, the heap grows ${bytes.toFixed(1)} bytes a group`,
      bytes < (MOST_BYTES_PER_GROUP[options.short ? 'short' : 'full'] ?? 0),
    ]);
  }
  checks.push([
    `${poller.scrapes} scrapes, none failing or falling ${poller.faults.slice(0, 3)}`,
    poller.scrapes > 0 && poller.faults.length === 0,
  ]);
}

for (const backend of Object.values(backends)) await backend.setMode('ok');
const ports = Object.fromEntries(
  Object.entries(backends).map(([name, { port }]) => [name, port]),
) as Plan['ports'];
const size = options.short ? { faultSeconds: 8, groups: 200_000 } : { faultSeconds: 60, groups: 1_000_000 };
const outcome: Outcome | undefined = await runApplication({ seed: Number(options.seed), ports, ...size });
for (const backend of Object.values(backends)) await backend.setMode('stopped');
if (outcome !== undefined) compare(outcome);

for (const [what, holds] of checks) console.log(`${holds ? 'ok    ' : 'FAILED'} ${what}`);
const failed: number = checks.filter(([, holds]): boolean => !holds).length;
console.log(`soak: ${checks.length - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 && outcome !== undefined ? 0 : 1;
