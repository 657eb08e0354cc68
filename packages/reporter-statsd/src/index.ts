export type { StatsDReporterOptions } from './options.js';
export { StatsDReporter } from './statsd-reporter.js';
