export { type DashboardOptions, DashboardReporter } from './dashboard-reporter.js';
