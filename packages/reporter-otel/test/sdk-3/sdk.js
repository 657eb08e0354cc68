export { MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
