import type { Metric } from '@scopemetrics/core';
import type { Dialect } from './dialects.js';

export const QUANTILES: readonly (readonly [suffix: string, quantile: number])[] = [
  ['.p50', 0.5],
  ['.p75', 0.75],
  ['.p95', 0.95],
  ['.p98', 0.98],
  ['.p99', 0.99],
  ['.p999', 0.999],
];

const OF_METERS: readonly string[] = ['.count', '.rate'];
const OF_DISTRIBUTIONS: readonly string[] = ['.count', '.sum', '.min', '.max', '.mean'];
const OF_HISTOGRAMS: readonly string[] = [
  ...OF_DISTRIBUTIONS,
  '.stddev',
  ...QUANTILES.map(([suffix]): string => suffix),
];

/** Whether metrics of this kind, or with `undefined` of any kind, send a line under this suffix. */
export function hasSuffix(kind: Metric['kind'] | undefined, suffix: string, dialect: Dialect): boolean {
  switch (kind) {
    case 'meter':
      return OF_METERS.includes(suffix);
    case 'distribution':
      return OF_DISTRIBUTIONS.includes(suffix);
    case 'histogram':
      return OF_HISTOGRAMS.includes(suffix) && (suffix !== '.sum' || dialect.counts !== 'totals');
    default:
      return OF_METERS.includes(suffix) || OF_HISTOGRAMS.includes(suffix);
  }
}
