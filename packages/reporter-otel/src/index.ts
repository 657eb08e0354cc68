export { activeSpanExemplars } from './exemplars.js';
export type { OtelProducerOptions, OtelReporterOptions } from './options.js';
export { OtelMetricProducer } from './producer.js';
export { OtelReporter } from './reporter.js';
