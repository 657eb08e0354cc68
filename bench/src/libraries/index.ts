import { createRequire } from 'node:module';
import type { Library } from './library.js';

export const OURS: string = 'scopemetrics';

async function promClient(name: string): Promise<Library> {
  return (await import('./prom-clients.js')).promLibrary(createRequire(import.meta.url)(name));
}

/** Loaded on demand: each process holds one library. */
export const LIBRARIES: Readonly<Record<string, () => Promise<Library>>> = {
  [OURS]: async (): Promise<Library> => (await import('./scopemetrics.js')).library,
  'prom-client': (): Promise<Library> => promClient('prom-client'),
  '@prometheus-io/client': (): Promise<Library> => promClient('@prometheus-io/client'),
  '@platformatic/prom-client': (): Promise<Library> => promClient('@platformatic/prom-client'),
  'sdk-metrics': async (): Promise<Library> => (await import('./sdk-metrics.js')).library,
  DDSketch: async (): Promise<Library> => (await import('./sketches.js')).library,
  'hot-shots': async (): Promise<Library> => (await import('./hot-shots.js')).library,
};
