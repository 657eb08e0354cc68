import type { ScopeLevel } from '../api/groups.js';
import { defineScope, type LevelRules, type ScopeValues } from './scope-level.js';

/** Flink's seven levels. Add each below the one that Flink has it under. */
export interface FlinkScopes {
  readonly jobManager: ScopeLevel<'host'>;
  /** Below `jobManager`. */
  readonly jobManagerJob: ScopeLevel<'job_id' | 'job_name'>;
  /** Below `jobManagerJob`. `operator_id` defaults to the task's id. */
  readonly jobManagerOperator: ScopeLevel<'task_id' | 'task_name' | 'operator_name', 'operator_id'>;
  readonly taskManager: ScopeLevel<'host' | 'tm_id'>;
  /** Below `taskManager`. `job_name` defaults to the job's id. */
  readonly taskManagerJob: ScopeLevel<'job_id', 'job_name'>;
  /** Below `taskManagerJob`. */
  readonly task: ScopeLevel<
    'task_id' | 'task_name' | 'task_attempt_id' | 'task_attempt_num' | 'subtask_index'
  >;
  /** Below `task`. `operator_id` defaults to the task's id, and the name is cut to 80 characters. */
  readonly operator: ScopeLevel<'operator_name', 'operator_id'>;
}

function level<Variable extends string>(
  key: string,
  name: string,
  variables: readonly Variable[],
  format: string,
  rules: LevelRules,
): ScopeLevel<never, never> & { readonly variables: readonly Variable[] } {
  // Not enumerable, so that a copy of the level is plain data.
  const copy = Object.defineProperty({ ...defineScope({ key, name, variables, format }) }, 'rules', {
    value: rules,
  });
  return Object.freeze(copy) as never;
}

function defaultOperatorId(values: ScopeValues, inherited: Readonly<ScopeValues>): void {
  values.operator_id ||= values.task_id ?? inherited['<task_id>'] ?? '';
}

function defaultJobName(values: ScopeValues): void {
  values.job_name ||= values.job_id ?? '';
}

/** Flink's seven levels, with its keys, variables and default formats. */
export const flinkScopes: FlinkScopes = Object.freeze({
  jobManager: level('jm', 'jobmanager', ['host'], '<host>.jobmanager', { keepsEmpty: true }),
  jobManagerJob: level('jm-job', 'job', ['job_id', 'job_name'], '<host>.jobmanager.<job_name>', {
    identifiedBy: ['job_id'],
  }),
  jobManagerOperator: level(
    'jm-operator',
    'operator',
    ['task_id', 'task_name', 'operator_id', 'operator_name'],
    '<host>.jobmanager.<job_name>.<operator_name>',
    { identifiedBy: ['operator_id', 'operator_name'], complete: defaultOperatorId },
  ),
  taskManager: level('tm', 'taskmanager', ['host', 'tm_id'], '<host>.taskmanager.<tm_id>', {
    keepsEmpty: true,
  }),
  taskManagerJob: level('tm-job', 'job', ['job_id', 'job_name'], '<host>.taskmanager.<tm_id>.<job_name>', {
    identifiedBy: ['job_id'],
    complete: defaultJobName,
  }),
  task: level(
    'task',
    'task',
    ['task_id', 'task_name', 'task_attempt_id', 'task_attempt_num', 'subtask_index'],
    '<host>.taskmanager.<tm_id>.<job_name>.<task_name>.<subtask_index>',
    { identifiedBy: ['task_id', 'subtask_index', 'task_attempt_id'] },
  ),
  operator: level(
    'operator',
    'operator',
    ['operator_id', 'operator_name'],
    '<host>.taskmanager.<tm_id>.<job_name>.<operator_name>.<subtask_index>',
    { complete: defaultOperatorId, shortened: 'operator_name' },
  ),
});
