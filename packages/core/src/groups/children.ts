// Finds or makes a group's children, for addGroup, addScope and labeled.
import type { LabeledOptions } from '../api/groups.js';
import type { GroupStep } from '../api/reporters.js';
import { isRecord, OptionReader } from '../support/options.js';
import { quote } from '../support/text.js';
import { Branches } from './branches.js';
import { Group } from './group.js';
import { LabelTable } from './label-table.js';
import { Labeled } from './labeled.js';
import type { LogicalScope } from './logical-scope.js';
import { lenient } from './metric-options.js';
import { findSeries } from './series-list.js';
import { formatScope, isLevel, readValues, scopeKey, shorten } from './system-scope.js';

const DEFAULT_MAX_GROUPS: number = 10_000;

function branchesOf(group: Group): Branches {
  if (!group.isOpen) return new Branches();
  group.branches ??= new Branches();
  return group.branches;
}

function addChild(
  parent: Group,
  sort: 'named' | 'valued' | 'scoped',
  key: string,
  step: GroupStep,
  scope: LogicalScope,
): Group {
  const child = new Group(parent.hub, parent, step, scope);
  const owner = branchesOf(parent).mapOf(sort);
  child.key = key;
  if (child.open(owner)) owner.set(key, child);
  return child;
}

function addNamedChild(parent: Group, name: string): Group {
  if (findSeries(parent.series, name) !== undefined) {
    parent.diagnose(
      'name-collision',
      `has a metric and a group that are both named ${quote(name)}; both are kept`,
    );
  }
  return addChild(parent, 'named', name, { type: 'name', name }, parent.scope.child(name));
}

export function childByName(parent: Group, name: string): Group {
  const child =
    parent.branches?.named?.get(name) ?? parent.branches?.valued?.get(name) ?? addNamedChild(parent, name);
  if (child.branches !== undefined) child.branches.isImplicit = false;
  return child;
}

export function childByPair(parent: Group, key: string, value: string): Group {
  if (parent.branches?.isKey) {
    parent.diagnose(
      'invalid-name',
      `is the key of a pair, so ${quote(key)} below it is a plain group and no variable`,
    );
    return childByName(childByName(parent, key), value);
  }
  let keyGroup = parent.branches?.named?.get(key);
  if (keyGroup === undefined) {
    keyGroup = addNamedChild(parent, key);
    Object.assign(branchesOf(keyGroup), { isKey: true, isImplicit: true });
  }
  return (
    keyGroup.branches?.valued?.get(value) ??
    addChild(keyGroup, 'valued', value, { type: 'pair', key, value }, keyGroup.scope)
  );
}

export function childByScope(parent: Group, level: unknown, given: unknown): Group {
  if (!isLevel(level)) {
    parent.diagnose(
      'invalid-option',
      `was given ${quote(level)} as a scope; expected a level from defineScope`,
    );
    return new Group(parent.hub, parent, { type: 'name', name: '' }, parent.scope);
  }
  const values = readValues(parent, level, given);
  const key = scopeKey(level, values);
  const existing = parent.branches?.scoped?.get(key);
  if (existing !== undefined) return existing;
  shorten(parent, level, values);
  const child = addChild(
    parent,
    'scoped',
    key,
    { type: 'scope', level, values },
    parent.scope.child(level.name),
  );
  child.formatted = formatScope(parent, level, values);
  return child;
}

export function labeledChildren(
  parent: Group,
  givenKeys: unknown,
  build: unknown,
  options: unknown,
): Labeled {
  const refuse = (problem: string): void => parent.diagnose('invalid-option', problem);
  const keys = (Array.isArray(givenKeys) ? givenKeys : [givenKeys]).map((key: unknown): string =>
    parent.textOf(key),
  );
  if (!Array.isArray(givenKeys) || new Set(keys).size < keys.length) {
    refuse(`was given ${quote(givenKeys)} as the keys of labeled; expected an array of distinct names`);
  }
  if (typeof build !== 'function')
    refuse(`was given ${quote(build)} to build labeled groups; expected a function`);

  const given = isRecord(options) ? (options as LabeledOptions) : {};
  lenient(refuse, () => new OptionReader('labeled', options as LabeledOptions, ['maxGroups', 'idleTimeout']));
  const read = new OptionReader('labeled', { maxGroups: given.maxGroups, idleTimeout: given.idleTimeout }, [
    'maxGroups',
    'idleTimeout',
  ]);
  const maxGroups =
    given.maxGroups === Infinity ? Infinity : lenient(refuse, () => read.integer('maxGroups', 1));
  const idleTimeout = lenient(refuse, () => read.duration('idleTimeout'));

  const branches = branchesOf(parent);
  const id = JSON.stringify(keys);
  branches.labeled ??= new Map();
  const table = branches.labeled.get(id) ?? new LabelTable(parent, keys);
  branches.labeled.set(id, table);
  const builder =
    typeof build === 'function' ? (build as (group: Group) => unknown) : (group: Group): Group => group;
  return new Labeled(table, builder, maxGroups ?? DEFAULT_MAX_GROUPS, idleTimeout ?? Infinity);
}
