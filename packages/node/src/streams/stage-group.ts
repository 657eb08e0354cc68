import { flinkScopes, type MetricGroup } from '@scopemetrics/core';
import { contextOf, quote } from '@scopemetrics/core/reporter';

const namesInUse: WeakMap<MetricGroup, Set<string>> = new WeakMap();

export function checkName(owner: string, name: unknown): void {
  if (typeof name !== 'string' || name === '')
    throw new TypeError(`${owner}: the name is ${quote(name)}; expected text that is not empty`);
}

/** A group that no other stage has. While `name` is taken, the next stage is `name_2`, and so on. */
export function openStageGroup(parent: MetricGroup, name: string): { id: string; group: MetricGroup } {
  const taken = namesInUse.get(parent) ?? new Set();
  namesInUse.set(parent, taken);
  let id = name;
  for (let copy = 2; taken.has(id); copy++) id = `${name}_${copy}`;
  taken.add(id);

  const group = isTask(parent)
    ? parent.addScope(flinkScopes.operator, { operator_name: id, operator_id: id })
    : // No limit, because stages that shared the overflow group would close it for each other.
      parent
        .labeled(['operator_name'], (own: MetricGroup): MetricGroup => own, { maxGroups: Infinity })
        .get(id);
  contextOf(group).onClose((): void => void taken.delete(id));
  return { id, group };
}

function isTask(group: MetricGroup): boolean {
  return /(^|\.)task$/.test(group.getLogicalScope(undefined, '.')) && '<task_id>' in group.getAllVariables();
}
