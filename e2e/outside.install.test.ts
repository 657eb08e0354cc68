// Installs the committed state in empty folders outside the checkout, as a user would.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { repositoryRoot, run, udpListener } from './support/net.js';
import { startOtlpReceiver } from './support/otlp.js';

const scratch = mkdtempSync(join(tmpdir(), 'scopemetrics-install-'));
const [clone, umbrella, split, lean] = ['clone', 'umbrella', 'split', 'lean'].map((name) =>
  join(scratch, name),
);
// npm passes its own project on to children through these.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|NODE_PATH)/.test(name),
  ),
);
const PACKAGES = { '': 'core', '/log': 'reporter-slf4j-log' };

async function succeed(cwd: string, command: string, ...args: string[]) {
  const { code, stdout, stderr } = await run(command, args, { cwd, env, timeout: 500_000 });
  expect(code, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

async function install(folder: string, ...specs: string[]) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  await succeed(folder, 'npm', 'install', '--no-audit', '--no-fund', ...specs);
}

function program(statsdPort: number, otlpUrl: string) {
  return `
    import { defineScope, MetricRegistry } from 'scopemetrics';
    import { LogReporter } from 'scopemetrics/log';
    import { processMetrics } from 'scopemetrics/node';
    import { OtelReporter } from 'scopemetrics/otel';
    import { PrometheusReporter } from 'scopemetrics/prometheus';
    import { StatsDReporter } from 'scopemetrics/statsd';

    async function main() {
      const registry = new MetricRegistry();
      const prometheus = new PrometheusReporter({ port: 0 });
      await registry.addReporter(prometheus);
      await registry.addReporter(new StatsDReporter({ host: '127.0.0.1', port: ${statsdPort} }), { interval: '10s' });
      await registry.addReporter(new OtelReporter({ url: '${otlpUrl}' }));
      await registry.addReporter(new LogReporter());

      processMetrics(registry.root);
      const queue = registry.root.addGroup('mail').addGroup('queue', 'welcome');
      queue.counter('sent').inc();
      const http = registry.root.addGroup('http').labeled(['route', 'code'], (group) => ({
        requests: group.counter('requests'),
        duration: group.timer('duration'),
      }));
      http.get('/users', '200').requests.inc();
      console.log(await prometheus.metrics());
      queue.close();
      await registry.close();

      const level = defineScope({ key: 'queue', name: 'queue', variables: ['queue_name'], format: '*.<queue_name>' });
      return () => [
        // @ts-expect-error: one value is missing
        http.get('/users'),
        // @ts-expect-error: the variable is misspelt
        queue.addScope(level, { queue_nam: 'a' }),
      ];
    }
    main();`;
}

beforeAll(async () => {
  await succeed(scratch, 'git', 'clone', '--quiet', repositoryRoot, clone);
  await install(umbrella, `git+${pathToFileURL(clone)}`);
  await succeed(clone, 'npm', 'run', 'tarballs');
  const tarballs = readdirSync(join(clone, 'tarballs')).map((name) => join(clone, 'tarballs', name));
  await install(split, ...tarballs);
  await install(lean, ...tarballs.filter((path) => /-(core|log)-[\d.]+tgz$/.test(path)));
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('npm start works in a fresh clone', async () => {
  await succeed(scratch, 'git', 'clone', '--quiet', repositoryRoot, 'fresh');
  expect(await succeed(join(scratch, 'fresh'), 'npm', 'start', '--', '--once', '--port', '0')).toMatch(
    /words:\d+\|c/,
  );
});

describe.each([
  ['git', umbrella],
  ['tarballs', split],
])('installed from %s', (_, folder) => {
  const packageOf = (subpath) =>
    PACKAGES[subpath] ?? (subpath === '/node' ? 'node' : `reporter-${subpath.slice(1)}`);
  const localised = (source: string) =>
    folder === umbrella
      ? source
      : source.replace(
          /'scopemetrics(\/\w+)?'/g,
          (_, subpath = '') => `'@scopemetrics/${packageOf(subpath)}'`,
        );
  const tsc = (...args) =>
    succeed(folder, join(repositoryRoot, 'node_modules/.bin/tsc'), '--strict', '--target', 'es2022', ...args);

  test.each(['import', 'require', 'bundle'])(
    "the design's example type-checks and runs, by %s",
    async (way) => {
      const [statsd, otlp] = [await udpListener(), await startOtlpReceiver()];
      const [source, built] = {
        import: ['a.mts', 'a.mjs'],
        require: ['b.cts', 'b.cjs'],
        bundle: ['c.ts', join(scratch, 'c.cjs')],
      }[way];
      writeFileSync(join(folder, source), localised(program(statsd.port, otlp.url)));
      if (way === 'bundle') {
        await tsc('--noEmit', '--module', 'preserve', '--moduleResolution', 'bundler', source);
        buildSync({ entryPoints: [join(folder, source)], outfile: built, bundle: true, platform: 'node' });
      } else await tsc('--module', 'nodenext', source);
      if (way === 'require') expect(readFileSync(join(folder, built), 'utf8')).toContain('require("');

      const output = await succeed(folder, process.execPath, built);
      expect(output).toContain('mail_queue_sent_total{queue="welcome"} 1');
      expect(output).toContain('http_requests_total{route="/users",code="200"} 1');
      expect(output).toContain('mail.queue.welcome.sent: 1');
      expect(statsd.packets.join('\n')).toContain('mail.queue.welcome.sent:1|c');
      expect(otlp.metrics().map(({ name }) => name)).toContain('mail.queue.sent');
    },
  );

  test('a config file starts the dashboard, which serves its page and all its assets', async () => {
    writeFileSync(
      join(folder, 'metrics.yaml'),
      'metrics.process: true\nmetrics.reporter.d.factory: dashboard\nmetrics.reporter.d.port: 0',
    );
    const script = `
      import { registryFromConfig } from 'scopemetrics/node';
      let url;
      const registry = await registryFromConfig('metrics.yaml', { onReporter: (_, reporter) => { url = reporter.url; } });
      const queue = new Set([url]);
      for (const next of queue) {
        const response = await fetch(next);
        const text = await response.text();
        console.log(response.status, response.headers.get('content-type'), next);
        for (const [, path] of text.matchAll(/(?:src=|href=|from )["']([^"':#]+[.](?:js|css))["']/g)) queue.add(new URL(path, next).href);
      }
      console.log(await (await fetch(new URL('query', url))).text());
      await registry.close();`;
    const output = await succeed(folder, process.execPath, '--input-type=module', '-e', localised(script));
    expect(output).not.toMatch(/^[45]\d\d |text\/html.*\.(js|css)$/m);
    expect(output).toMatch(/^200 text\/javascript.*uplot/im);
    expect(output).toContain('cpu');
  });
});

test('core and the log reporter install with no other package', async () => {
  expect(readdirSync(join(lean, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
    '@scopemetrics',
  ]);
  expect(existsSync(join(lean, 'node_modules/@scopemetrics/core/LICENSE'))).toBe(true);
  const script = `
    const registry = require('@scopemetrics/core').defaultRegistry();
    registry.addReporter(new (require('@scopemetrics/reporter-slf4j-log').LogReporter)());
    registry.root.counter('lean').inc();`;
  expect(await succeed(lean, process.execPath, '-e', script)).toContain('lean: 1');
});

test('two copies of the package share one default registry', async () => {
  const script = `
    const other = require('node:module').createRequire(${JSON.stringify(join(split, 'index.js'))});
    other('@scopemetrics/core').defaultRegistry().root.timer('shared').update(1);
    Promise.all([import('scopemetrics'), import('scopemetrics/prometheus')]).then(async ([core, { PrometheusReporter }]) => {
      const reporter = new PrometheusReporter({ port: false });
      await core.defaultRegistry().addReporter(reporter);
      console.log(core.MetricRegistry === other('@scopemetrics/core').MetricRegistry, await reporter.metrics());
    });`;
  expect(await succeed(umbrella, process.execPath, '-e', script)).toMatch(/^false .*shared_seconds_count 1/s);
});
