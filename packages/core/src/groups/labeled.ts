import { quote } from '../support/text.js';
import type { Group } from './group.js';
import type { LabelTable, Slot, Trie } from './label-table.js';

const OVERFLOW: string = '__overflow__';

/** One `labeled` call. Applications see it as `LabeledGroups`. */
export class Labeled {
  private readonly table: LabelTable;
  private readonly trie: Trie;
  private readonly depth: number;
  private readonly build: (group: Group) => unknown;
  private readonly maxGroups: number;
  private readonly idleTimeout: number;
  private readonly overflowValues: readonly string[];
  private readonly label: string;
  /** Serves every look-up that cannot have an open group, so that those build nothing. */
  private unreported: Slot | undefined = undefined;

  constructor(table: LabelTable, build: (group: Group) => unknown, maxGroups: number, idleTimeout: number) {
    this.table = table;
    this.trie = table.trie;
    this.depth = table.keys.length;
    this.build = build;
    this.maxGroups = maxGroups;
    this.idleTimeout = idleTimeout;
    this.overflowValues = table.keys.map((): string => OVERFLOW);
    this.label = `labels ${quote(table.keys)} of group ${quote(table.parent.scope.components.join('.'))}`;
  }

  // `values` is only indexed and spread, which lets V8 do without the array.
  get(...values: unknown[]): unknown {
    const count = values.length;
    if (count === this.depth) {
      // The first two steps stand outside the loop, which makes the usual look-ups faster.
      let node: Trie | Slot | undefined = this.trie.get(count > 0 ? keyOf(values[0]) : '');
      if (count > 1) node = (node as Trie | undefined)?.get(keyOf(values[1]));
      for (let index = 2; index < count; index++)
        node = (node as Trie | undefined)?.get(keyOf(values[index]));
      const slot = node as Slot | undefined;
      if (slot !== undefined && slot.builder === this) {
        slot.touched = true;
        return slot.built;
      }
    }
    return this.getSlowly(...values);
  }

  remove(...values: unknown[]): boolean {
    const slot = this.table.find(this.textsOf(values));
    slot?.group.close();
    return slot !== undefined;
  }

  private getSlowly(...given: unknown[]): unknown {
    const values = this.textsOf(given);
    const slot = this.table.find(values) ?? this.newSlot(values);
    slot.touched = true;
    if (slot.builder === this) return slot.built;
    return slot.laterBuilds?.has(this) ? slot.laterBuilds.get(this) : this.buildOn(slot);
  }

  private newSlot(values: readonly string[]): Slot {
    const { table } = this;
    const overflow = table.size >= this.maxGroups ? table.find(this.overflowValues) : undefined;
    const isFull = table.size - (overflow === undefined ? 0 : 1) >= this.maxGroups;
    if (isFull) {
      const describe = (): string =>
        `${this.label} reached maxGroups (${this.maxGroups}); ${quote(values)} and other new values count as ${OVERFLOW}`;
      table.parent.hub.diagnostics.report('max-groups', this.label, describe);
      if (overflow !== undefined) return overflow;
    }
    const slot = table.create(isFull ? this.overflowValues : values);
    if (slot.group.isOpen) return slot;
    this.unreported ??= slot;
    return this.unreported;
  }

  private buildOn(slot: Slot): unknown {
    const { build } = this;
    let built: unknown;
    try {
      built = build(slot.group);
    } catch (error) {
      // There is nothing to return in its place. Leave no half-built group behind.
      if (slot.builder === undefined) slot.group.close();
      throw error;
    }
    this.table.claim(slot, this.idleTimeout, slot.builder === undefined);
    if (slot.builder === undefined) {
      slot.builder = this;
      slot.built = built;
    } else {
      slot.laterBuilds ??= new WeakMap();
      slot.laterBuilds.set(this, built);
    }
    return built;
  }

  private textsOf(values: readonly unknown[]): string[] {
    const { parent, keys } = this.table;
    if (values.length !== keys.length) {
      const describe = (): string => `${this.label} need ${keys.length} values, and got ${quote(values)}`;
      parent.hub.diagnostics.report('invalid-name', this.label, describe);
    }
    return keys.map((_key: string, index: number): string =>
      index < values.length ? parent.textOf(values[index]) : '',
    );
  }
}

/** Other types are looked up as they are, miss, and are converted on the slow path. */
function keyOf(value: unknown): string {
  return typeof value === 'number' || typeof value === 'boolean' ? `${value}` : (value as string);
}
