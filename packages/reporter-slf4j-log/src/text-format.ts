import type { Metric } from '@scopemetrics/core';
import { singleLine } from '@scopemetrics/core/reporter';
import { fieldsOf, plainValue } from './fields.js';

const WIDTH: number = 79;

export const START_BANNER: string = `\n${'='.repeat(27)} Starting metrics report ${'='.repeat(27)}\n`;
export const END_BANNER: string = `\n${'='.repeat(27)} Finished metrics report ${'='.repeat(27)}\n`;

/** Flink's four sections, and the kinds in each. */
export const SECTIONS: Readonly<Record<string, readonly Metric['kind'][]>> = {
  Counters: ['counter', 'upDownCounter'],
  Gauges: ['gauge'],
  Meters: ['meter'],
  Histograms: ['histogram', 'distribution'],
};

export function heading(section: string): string {
  return `\n${`-- ${section} `.padEnd(WIDTH, '-')}\n`;
}

/** One line, or nothing for a gauge that has no value. */
export function textLine(identifier: string, metric: Metric): string {
  const fields = fieldsOf(metric);
  if (metric.kind === 'meter') return `${identifier}: ${fields.rate}\n`;
  if (!('value' in fields)) {
    const parts = Object.entries(fields).map(
      ([name, value]: [string, unknown]): string => `${name}=${value}`,
    );
    return `${identifier}: ${parts.join(', ')}\n`;
  }
  const value = plainValue(fields.value);
  if (value === undefined) return '';
  if (typeof value === 'number') return `${identifier}: ${value}\n`;
  return `${identifier}: ${singleLine(typeof value === 'string' ? value : JSON.stringify(value))}\n`;
}
