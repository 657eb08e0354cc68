export { type ProcessMetricsHandle, type ProcessMetricsOptions, processMetrics } from './process-metrics.js';
