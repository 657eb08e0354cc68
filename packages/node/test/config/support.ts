import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { flinkScopes } from '@scopemetrics/core';
import { InMemoryReporter, ManualClock } from '@scopemetrics/core/testing';
import { registryFromConfig } from '@scopemetrics/node';
import { onTestFinished } from 'vitest';
import { temporaryFolder } from '../../../../e2e/support/net.js';

export const FLINK = 'org.apache.flink.metrics';

export function fileOf(content: string | Uint8Array) {
  const path = join(temporaryFolder(), 'config.yaml');
  writeFileSync(path, content);
  return path;
}

/** Flat lines for the reporter `r`. */
export function reporter(...lines: string[]) {
  return lines.map((line) => `metrics.reporter.r.${line}\n`).join('');
}

class Probe extends InMemoryReporter {
  reports = 0;
  constructor(readonly options) {
    super();
  }
  report() {
    this.reports++;
  }
}

/** Loads a file with this content, or an object. `factory: probe` gives a reporter that can be looked into. */
export async function load(config, options = {}) {
  const [diagnostics, reporters, logged, clock] = [[], {}, [], new ManualClock()];
  const isContent = typeof config === 'string' || config instanceof Uint8Array;
  const registry = await registryFromConfig(isContent ? fileOf(config) : config, {
    clock,
    env: {},
    logger: { info: (message) => logged.push(message), debug: (message) => logged.push(['debug', message]) },
    factories: { probe: (keys) => new Probe(keys) },
    onDiagnostic: ({ code, message }) =>
      diagnostics.push(`${code} ${message.replaceAll(/\S*config\.yaml/g, 'config.yaml')}`),
    onReporter: (name, each) => {
      reporters[name] = each;
    },
    ...options,
  });
  onTestFinished(() => registry.close());
  return { registry, root: registry.root, diagnostics, reporters, logged, clock };
}

export async function failureOf(config, options = {}) {
  const error = await load(config, options).then(
    () => Promise.reject(new Error('the config was accepted')),
    (thrown) => thrown,
  );
  return error.message.replace(/^\S*config\.yaml/, 'config.yaml');
}

export function taskManagerIn(root, host = 'node1') {
  return root.addScope(flinkScopes.taskManager, { host, tm_id: 'tm1' });
}

export function jobIn(root) {
  return taskManagerIn(root).addScope(flinkScopes.taskManagerJob, { job_id: 'jid', job_name: 'mailer' });
}
