export type { ConfigOptions, ReporterFactory } from './options.js';
export { registryFromConfig } from './registry-from-config.js';
