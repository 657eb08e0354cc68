// Records a few metrics, and leaves it to config.yaml where they go: to metrics.jsonl in the working folder.
//   node examples/dist/custom-reporter/main.js
import type { MetricGroup, MetricRegistry } from 'scopemetrics';
import { registryFromConfig } from 'scopemetrics/node';

const config: URL = new URL('../../src/custom-reporter/config.yaml', import.meta.url);
const registry: MetricRegistry = await registryFromConfig(config);

const queue: MetricGroup = registry.root.addGroup('queue', 'welcome');
queue.counter('sent').inc(3);
queue.gauge('depth').set(7);
queue.counter('debugRetries').inc();

console.log(await registry.close());
