export { type CollectWorkersOptions, collectWorkers, type WorkerCollector } from './collect-workers.js';
export { ParentReporter, type ParentReporterOptions } from './parent-reporter.js';
