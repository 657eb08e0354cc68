import type { Metric, ReporterGroup } from '@scopemetrics/core';
import { variableName } from '@scopemetrics/core/reporter';
import { fieldsOf, plainValue } from './fields.js';

/** The fields of a record that never change. */
export interface RecordHead {
  /** The identifier. Winston treats an object without `message` as the message itself. */
  readonly message: string;
  readonly name: string;
  readonly variables: Readonly<Record<string, string>>;
  readonly unit: string | undefined;
}

const variablesOfGroup: WeakMap<ReporterGroup, RecordHead['variables']> = new WeakMap();

export function logicalName(name: string, group: ReporterGroup): string {
  const scope = group.getLogicalScope(undefined, '.');
  return scope === '' ? name : `${scope}.${name}`;
}

export function recordHead(name: string, group: ReporterGroup): RecordHead {
  let variables = variablesOfGroup.get(group);
  if (variables === undefined) {
    const entries = Object.entries(group.getAllVariables());
    variables = Object.fromEntries(
      entries.map(([key, value]): [string, string] => [variableName(key), value]),
    );
    variablesOfGroup.set(group, variables);
  }
  return {
    message: group.getMetricIdentifier(name),
    name: logicalName(name, group),
    variables,
    unit: group.getMetadata(name).unit,
  };
}

/** A new object each time, because loggers add to it. Nothing for a gauge that has no value. */
export function jsonRecord(
  { message, name, variables, unit }: RecordHead,
  metric: Metric,
): object | undefined {
  const record: Record<string, unknown> = { message, name, kind: metric.kind, variables: { ...variables } };
  if (unit !== undefined) record.unit = unit;
  const fields = fieldsOf(metric);
  if (metric.kind === 'histogram') fields.sum = metric.getSum();
  for (const field in fields) {
    const value = plainValue(fields[field]);
    // JSON has no NaN or Infinity.
    if (typeof value === 'number' ? Number.isFinite(value) : value !== undefined) record[field] = value;
  }
  return metric.kind === 'gauge' && !('value' in record) ? undefined : record;
}
