// Turns a call of addScope into the values and identifier components of a group.
import { quote, toText } from '../support/text.js';
import type { Group } from './group.js';
import { componentsOf, inBrackets, pathOf, variablesOf } from './identity.js';
import type { RuledLevel, ScopeValues } from './scope-level.js';

const LONGEST_NAME: number = 80;

export function isLevel(level: unknown): level is RuledLevel {
  const { key, name, format, variables } = Object(level) as RuledLevel;
  const isText = (value: unknown): boolean => typeof value === 'string';
  return [key, name, format].every(isText) && Array.isArray(variables) && variables.every(isText);
}

/** The level's variables as text. A missing one is diagnosed and left empty. */
export function readValues(parent: Group, level: RuledLevel, given: unknown): ScopeValues {
  const source = Object(given) as Record<string, unknown>;
  const present = level.variables.filter((name: string): boolean => source[name] != null);
  const values: ScopeValues = Object.fromEntries(present.map((name) => [name, toText(source[name])]));
  level.rules?.complete?.(values, variablesOf(parent, true));
  for (const name of level.variables.filter((each: string): boolean => !Object.hasOwn(values, each))) {
    parent.diagnose('invalid-name', `has no value for ${quote(name)} of scope ${quote(level.key)}`);
  }
  return Object.fromEntries(
    level.variables.map((name) => [name, Object.hasOwn(values, name) ? (values[name] as string) : '']),
  );
}

/** What makes two calls ask for the same group. */
export function scopeKey(level: RuledLevel, values: ScopeValues): string {
  const identifying = level.rules?.identifiedBy ?? level.variables;
  return JSON.stringify([level.key, level.name, ...identifying.map((name: string): unknown => values[name])]);
}

/** Cuts an overlong name between characters. If a sibling was cut to the same text, it ends in a number instead. */
export function shorten(parent: Group, level: RuledLevel, values: ScopeValues): void {
  const variable = level.rules?.shortened;
  const name = variable === undefined ? '' : (values[variable] ?? '');
  if (variable === undefined || name.length <= LONGEST_NAME) return;
  const cut = (suffix: string): string =>
    name.slice(0, LONGEST_NAME - suffix.length).replace(/[\ud800-\udbff]$/, '') + suffix;
  const taken = new Set(
    [...parent.children()].map(({ step }) => (step?.type === 'scope' ? step.values[variable] : undefined)),
  );
  let short = cut('');
  for (let number = 2; taken.has(short); number++) short = cut(`~${number}`);
  values[variable] = short;
  parent.diagnose('invalid-name', `has an overlong ${variable}, cut to ${quote(short)}`);
}

/** The identifier components that the level's format gives. */
export function formatScope(parent: Group, level: RuledLevel, values: ScopeValues): string[] {
  const format = parent.hub.scopeFormats.get(level.key) ?? level.format;
  const known = new Map(Object.entries(variablesOf(parent, true)));
  for (const step of [...pathOf(parent), { type: 'scope', level, values } as const]) {
    if (step.type !== 'scope') continue;
    const empty = (step.level as RuledLevel).rules?.keepsEmpty ? '' : 'null';
    for (const [name, value] of Object.entries(step.values)) known.set(inBrackets(name), value || empty);
  }
  return format.split('.').flatMap((component: string, position: number): string | string[] => {
    if (component === '*' && position === 0) return componentsOf(parent);
    const value = known.get(component);
    if (value === undefined && /<.*>/.test(component)) {
      const describe = (): string =>
        `${quote(component)} in the format of scope ${quote(level.key)} stays as text; ` +
        `only a whole component that is one of ${[...known.keys()].join(', ')} is replaced`;
      parent.hub.diagnostics.report('unknown-variable', `${level.key} ${component}`, describe);
    }
    return value ?? component;
  });
}
