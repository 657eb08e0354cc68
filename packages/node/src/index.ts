export * from './config/index.js';
export * from './http/index.js';
export * from './process/index.js';
export * from './streams/index.js';
export * from './workers/index.js';
