export type { PrometheusOptions, PushgatewayOptions } from './options.js';
export { PrometheusReporter } from './prometheus-reporter.js';
export { PushgatewayReporter } from './pushgateway-reporter.js';
