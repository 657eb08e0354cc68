import { Readable, Writable } from 'node:stream';
import { flinkScopes } from '@scopemetrics/core';
import { setUp } from '../../../core/test/set-up.js';

export async function setUpStreams() {
  const base = await setUp();
  const { clock, reporter, root } = base;
  const find = (operator: string, name: string) =>
    reporter.metrics.find(
      (each) => each.name === name && each.group.getAllVariables()['<operator_name>'] === operator,
    )?.metric;
  const value = (operator: string, name: string) => {
    const metric = find(operator, name);
    return metric.kind === 'gauge' ? metric.getValue() : metric.getCount();
  };
  return {
    ...base,
    find,
    value,
    shares: (operator: string) => ({
      busy: value(operator, 'busyTimeMsPerSecond'),
      idle: value(operator, 'idleTimeMsPerSecond'),
      backPressured: value(operator, 'backPressuredTimeMsPerSecond'),
    }),
    latency: (operator: string) =>
      reporter.metrics
        .find((each) => each.name === 'latency' && each.group.getAllVariables()['<operator_id>'] === operator)
        ?.metric.getStatistics(),
    sleep: (delay: number) => new Promise<void>((resolve) => clock.setTimeout(resolve, delay)),
    task: (subtask = 0) =>
      root
        .addScope(flinkScopes.taskManager, { host: 'host', tm_id: 'tm' })
        .addScope(flinkScopes.taskManagerJob, { job_id: 'jid', job_name: 'job' })
        .addScope(flinkScopes.task, {
          task_id: 'vid',
          task_name: 'task',
          task_attempt_id: 'eid',
          task_attempt_num: 0,
          subtask_index: subtask,
        }),
  };
}

/** Gives the numbers below `count`, and stays open so that the metrics can be read. */
export function numbers(count = Infinity) {
  let next = 0;
  return new Readable({
    objectMode: true,
    read() {
      if (next < count) this.push(next++);
    },
  });
}

export function collector() {
  const records: unknown[] = [];
  const sink = new Writable({
    objectMode: true,
    write(record, _encoding, done) {
      records.push(record);
      done();
    },
  });
  return Object.assign(sink, { records });
}

export const stalled = () => new Writable({ objectMode: true, write() {} });
export const settle = () => new Promise((resolve) => setImmediate(resolve));
export const same = { map: (record) => record };
export const ignore = () => {};
