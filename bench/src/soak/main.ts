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
// A leak of even one map entry for each group would be several times this.
const MOST_BYTES_PER_GROUP: number = 16;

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

function compare({ model, dropped, failures, growth }: Outcome): void {
  for (const [name, { totals }] of Object.entries(backends)) {
    // UDP never learns of a fault.
    if (name !== 'statsdUdp')
      checks.push([`${name} met faults: ${failures[name]} failed reports`, (failures[name] ?? 0) > 0]);
    for (const [metric, expected] of Object.entries(model)) {
      const held = totals.get(metric) ?? 0;
      const shed = metric === 'churned' ? (dropped[name] ?? 0) : 0;
      const what = `${name} holds ${held} of ${expected} ${metric}${shed > 0 ? `, and ${shed} are counted as dropped` : ''}`;
      const survives = metric === 'recovered' || (/^(outage|churned)$/.test(metric) && name === 'statsdTcp');
      if (name.startsWith('otlp') || survives) checks.push([what, held + shed === expected]);
      // StatsD has no acknowledgements: it may lose what a dying server had not read, but never counts twice.
      else if (name.startsWith('statsd')) checks.push([`${what} (may be fewer)`, held <= expected]);
      else if (metric === 'steady') checks.push([what, held === expected]);
    }
  }
  for (const [state, bytes] of Object.entries(growth)) {
    checks.push([
      `with the backends ${state}, the heap grows ${bytes.toFixed(1)} bytes a group`,
      bytes < MOST_BYTES_PER_GROUP,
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
