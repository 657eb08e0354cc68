import type { ReporterGroup } from '@scopemetrics/core';
import { variableName } from '@scopemetrics/core/reporter';
import { escapeText } from './label-text.js';
import type { Naming } from './naming.js';
import { flinkFilter, withLegalStart } from './words.js';

/** The label names of a series. */
export interface Layout {
  readonly names: readonly string[];
  /** Equal for the same names in the same order. */
  readonly order: string;
  /** Equal for the same names in any order. */
  readonly set: string;
}

export interface Labels {
  readonly text: string;
  readonly layout: Layout;
}

/** A group's metrics come and go together, so a short memory is enough and costs nothing for each series. */
const MOST_CACHED: number = 1000;

function layoutOf(names: readonly string[]): Layout {
  return { names, order: names.join(), set: names.toSorted().join() };
}

/** Gives each key a legal label name of its own. Keys that need no cleaning have first pick. */
export function distinctLabelNames(
  keys: readonly string[],
  clean: (key: string) => string,
  reserved: readonly string[],
): string[] {
  const wanted = keys.map((key: string, index: number) => {
    const name = withLegalStart(clean(key));
    return { key, index, name: reserved.includes(name) || name.startsWith('__') ? `exported_${name}` : name };
  });
  wanted.sort(
    (a, b): number => Number(b.key === b.name) - Number(a.key === a.name) || (a.key < b.key ? -1 : 1),
  );
  const names: string[] = new Array(keys.length);
  const taken = new Set(reserved);
  for (const { index, name } of wanted) {
    let free = name;
    for (let number = 2; taken.has(free); number++) free = `${name.replace(/_$/, '')}_${number}`;
    taken.add(free);
    names[index] = free;
  }
  return names;
}

/** Works out groups' labels. */
export class Labeler {
  private readonly naming: Naming;
  private readonly reserved: readonly string[];
  private groups: WeakMap<ReporterGroup, Labels> = new WeakMap();
  private groupCount: number = 0;
  private readonly layouts: Map<string, Layout> = new Map();
  private lastKeys: readonly string[] = [];
  private lastLayout: Layout = layoutOf([]);

  /** @param reserved label names that a variable must not take */
  constructor(naming: Naming, reserved: readonly string[]) {
    this.naming = naming;
    this.reserved = reserved;
  }

  labelsOf(group: ReporterGroup): Labels {
    let labels = this.groups.get(group);
    if (labels === undefined) {
      labels = this.read(group.getAllVariables());
      if (++this.groupCount % MOST_CACHED === 0) this.groups = new WeakMap();
      this.groups.set(group, labels);
    }
    return labels;
  }

  private read(variables: Record<string, string>): Labels {
    const keys = Object.keys(variables);
    const layout = this.layoutFor(keys);
    // Joining gives one flat string, where concatenation would keep a tree of parts.
    const parts: string[] = [];
    for (let index = 0; index < keys.length; index++) {
      const value = variables[keys[index] as string] as string;
      // To Prometheus an empty label is an absent one.
      if (value === '') continue;
      if (parts.length > 0) parts.push(',');
      const text = this.naming.filtersValues ? flinkFilter(value) : escapeText(value);
      parts.push(layout.names[index] as string, '="', text, '"');
    }
    const text = parts.join('');
    if (parts.length === keys.length * 5 - 1 || keys.length === 0) return { text, layout };
    const isPresent = (_name: string, index: number): boolean => variables[keys[index] as string] !== '';
    return { text, layout: layoutOf(layout.names.filter(isPresent)) };
  }

  private layoutFor(keys: readonly string[]): Layout {
    const { lastKeys } = this;
    if (keys.length === lastKeys.length && keys.every((key, index): boolean => key === lastKeys[index])) {
      return this.lastLayout;
    }
    const id = JSON.stringify(keys);
    let layout = this.layouts.get(id);
    if (layout === undefined) {
      layout = layoutOf(distinctLabelNames(keys.map(variableName), this.naming.labelName, this.reserved));
      if (this.layouts.size >= MOST_CACHED) this.layouts.clear();
      this.layouts.set(id, layout);
    }
    this.lastKeys = keys;
    this.lastLayout = layout;
    return layout;
  }
}
