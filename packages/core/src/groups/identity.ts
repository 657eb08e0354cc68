// Works out a group's names from its path. Nothing is stored for each group: reporters ask once and keep
// what they need.
import type { CharacterFilter } from '../api/groups.js';
import type { GroupStep } from '../api/reporters.js';
import type { Group } from './group.js';

export function pathOf(group: Group): GroupStep[] {
  if (group.parent === undefined || group.step === undefined) return [];
  // A pair's key is a group of its own in the tree, but no call of its own.
  const path = pathOf(group.step.type === 'pair' ? (group.parent.parent as Group) : group.parent);
  path.push(group.step);
  return path;
}

export function componentsOf(group: Group): string[] {
  if (group.formatted !== undefined) return [...group.formatted];
  const { parent, step } = group;
  if (parent === undefined || step === undefined) return [];
  const components = componentsOf(parent);
  if (step.type === 'name') components.push(step.name);
  else if (step.type === 'pair') components.push(step.value);
  else if (step.type === 'labels') {
    for (let index = 0; index < step.keys.length; index++) {
      components.push(step.keys[index] as string, step.values[index] as string);
    }
  }
  return components;
}

// Building "<key>" anew makes V8 intern a string for every group.
const bracketed: Map<string, string> = new Map();
const MOST_BRACKETED: number = 1000;

export function inBrackets(key: string): string {
  let name = bracketed.get(key);
  if (name === undefined) {
    if (bracketed.size >= MOST_BRACKETED) bracketed.clear();
    name = `<${key}>`;
    bracketed.set(key, name);
  }
  return name;
}

/** With `systemOnly`, leaves out user variables, which scope formats cannot use. */
export function variablesOf(group: Group, systemOnly: boolean = false): Record<string, string> {
  const { parent, step } = group;
  const variables = parent === undefined ? {} : variablesOf(parent, systemOnly);
  if (step === undefined) {
    for (const [key, value] of group.hub.variables) variables[key] = value;
  } else if (step.type === 'scope') {
    for (const [key, value] of Object.entries(step.values)) variables[inBrackets(key)] ??= value;
  } else if (step.type === 'pair' && !systemOnly) variables[inBrackets(step.key)] ??= step.value;
  else if (step.type === 'labels' && !systemOnly) {
    for (let index = 0; index < step.keys.length; index++) {
      variables[inBrackets(step.keys[index] as string)] ??= step.values[index] as string;
    }
  }
  return variables;
}

export function joinFiltered(
  components: readonly string[],
  delimiter: string,
  filter?: CharacterFilter,
): string {
  return (filter ? components.map((component: string): string => filter(component)) : components).join(
    delimiter,
  );
}
