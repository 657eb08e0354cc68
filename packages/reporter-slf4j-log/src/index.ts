export { LogReporter, type LogReporterOptions } from './log-reporter.js';
