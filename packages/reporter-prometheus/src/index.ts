export type { PrometheusReporterOptions, PushgatewayReporterOptions } from './options.js';
export { PrometheusReporter } from './prometheus-reporter.js';
export { PushgatewayReporter } from './pushgateway-reporter.js';
