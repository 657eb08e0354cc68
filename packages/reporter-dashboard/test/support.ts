import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { flinkScopes, MetricRegistry } from '@scopemetrics/core';
import { ManualClock } from '@scopemetrics/core/testing';
import { DashboardReporter } from '@scopemetrics/reporter-dashboard';
import { onTestFinished } from 'vitest';

/** A registry with a dashboard on a free port. `get` gives a route's JSON. */
export async function setUp(options = {}, reporterOptions = {}) {
  const clock = new ManualClock();
  const diagnostics = [];
  const registry = new MetricRegistry({ clock, onDiagnostic: (each) => diagnostics.push(each) });
  const dashboard = new DashboardReporter({ port: 0, ...options });
  onTestFinished(async () => void (await registry.close()));
  await registry.addReporter(dashboard, reporterOptions);
  const get = async (route: string) => (await fetch(dashboard.url + route)).json();
  return { registry, root: registry.root, dashboard, clock, diagnostics, get };
}

/** The origin of a server of the application's own. */
export async function serve(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** The status of a request that fetch would alter: a Host header, or a path with dots. */
export async function rawStatus(url: string, options) {
  const [response] = await once(request(url, options).end(), 'response');
  response.resume();
  return response.statusCode;
}

export const taskManagerIn = (root, tm_id = 'tm') =>
  root.addScope(flinkScopes.taskManager, { host: 'h', tm_id });

export const jobIn = (taskManager, job_id = 'jid') =>
  taskManager.addScope(flinkScopes.taskManagerJob, { job_id, job_name: `name of ${job_id}` });

export const subtaskIn = (job, subtask_index, task_id = 'vid') =>
  job.addScope(flinkScopes.task, {
    task_id,
    task_name: 'aTaskName',
    task_attempt_id: 'eid',
    task_attempt_num: 0,
    subtask_index,
  });

export const operatorIn = (task, operator_name, operator_id = 'oid') =>
  task.addScope(flinkScopes.operator, { operator_name, operator_id });
