// Records the values in its first argument, serves them as a native histogram, and prints where.
import { MetricRegistry } from '@scopemetrics/core';
import { PrometheusReporter } from '@scopemetrics/reporter-prometheus';

const registry = new MetricRegistry();
const reporter = new PrometheusReporter({ port: 0, nativeHistograms: true });
await registry.addReporter(reporter);
const latency = registry.root.histogram('latency');
for (const value of JSON.parse(process.argv[2])) latency.update(value);
console.log(reporter.url);
