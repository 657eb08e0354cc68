export { DashboardReporter, type DashboardReporterOptions } from './dashboard-reporter.js';
