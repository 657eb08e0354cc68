import {
  type Diagnostic,
  MetricRegistry,
  type RegistryOptions,
  type ReporterOptions,
} from '@scopemetrics/core';
import { InMemoryReporter, ManualClock } from '@scopemetrics/core/testing';
import { onTestFinished } from 'vitest';

export async function setUp(options: RegistryOptions = {}, reporterOptions?: ReporterOptions) {
  const clock = new ManualClock();
  const diagnostics: Diagnostic[] = [];
  const registry = new MetricRegistry({ clock, onDiagnostic: (each) => diagnostics.push(each), ...options });
  const reporter = new InMemoryReporter();
  await registry.addReporter(reporter, reporterOptions);
  onTestFinished(async () => {
    const closing = registry.close();
    await clock.advanceAsync('30s');
    await closing;
  });
  const codes = () => diagnostics.map(({ code }) => code);
  return { registry, root: registry.root, reporter, clock, diagnostics, codes };
}

export const silent = { notifyOfAddedMetric() {}, notifyOfRemovedMetric() {} };

export async function collected(reference: WeakRef<object>) {
  await new Promise((resolve) => setImmediate(resolve));
  globalThis.gc();
  return reference.deref() === undefined;
}
