export { expressMetrics } from './express.js';
export { fastifyMetrics } from './fastify.js';
export { instrumentServer } from './server.js';
export type { HttpMetricsHandle, HttpMetricsOptions, HttpRequest } from './types.js';
