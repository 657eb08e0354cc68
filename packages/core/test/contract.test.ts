import type { MetricReporter, SeriesTable } from '@scopemetrics/core';
import { InMemoryReporter, reporterContract } from '@scopemetrics/core/testing';
import { describe, expect, test } from 'vitest';

function deltaSubject({ commits = true, keepRemoved = true } = {}) {
  const totals = new Map<string, number>();
  const received: string[] = [];
  let table: SeriesTable;
  const reporter: MetricReporter = {
    open(context) {
      table = context.createSeriesTable({ keepRemoved });
    },
    notifyOfAddedMetric: (metric, name, group) =>
      void table.add(`${metric.kind} ${group.getMetricIdentifier(name)}`, metric),
    notifyOfRemovedMetric: (metric, name, group) =>
      table.remove(`${metric.kind} ${group.getMetricIdentifier(name)}`, metric),
    report() {
      for (const key of table.metrics.keys()) {
        const reading = table.read(key);
        totals.set(key, (totals.get(key) ?? 0) + reading.delta.count);
        received.push(key);
        if (commits) reading.commit();
      }
    },
  };
  return {
    reporter,
    total: (name) => totals.get(`counter contract.${name}`),
    output: () => received.splice(0).join(),
  };
}

describe('a push reporter built on a series table', () => {
  for (const { name, run } of reporterContract(deltaSubject)) test(name, run);
});

describe('the in-memory reporter', () => {
  const create = () => {
    const reporter = new InMemoryReporter();
    return {
      reporter,
      total: (name) => reporter.value(`contract.${name}`) as number,
      output: () => reporter.identifiers.join(),
    };
  };
  for (const { name, run } of reporterContract(create)) test(name, run);
});

test.concurrent.each([
  [{ commits: false }, 'conserves counts', /holds 12 for "steady"; expected 7/],
  [{ commits: false }, 'forgets a closed group', /still reported/],
  [{ keepRemoved: false }, 'last value', /holds undefined for "brief"/],
])('the suite catches a reporter with %o in "%s"', async (fault, check, message) => {
  const { run } = reporterContract(() => deltaSubject(fault)).find(({ name }) => name.includes(check));
  await expect(run()).rejects.toThrow(message);
});
