export { type ContractCheck, type ContractSubject, reporterContract } from './contract.js';
export { InMemoryReporter, type ReportedMetric } from './in-memory-reporter.js';
export { ManualClock } from './manual-clock.js';
