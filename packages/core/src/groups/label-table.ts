import { Group, type GroupOwner } from './group.js';
import { IdleSweeper } from './idle-sweeper.js';
import type { Labeled } from './labeled.js';

/** Maps nested one level for each key, so that a look-up builds no string. The last level holds slots. */
export type Trie = Map<string, Trie | Slot>;

/** One combination of label values: its group, and what was built on it. */
export class Slot implements GroupOwner {
  /** The first `labeled` call to build here, and what it built. */
  builder: Labeled | undefined = undefined;
  built: unknown = undefined;
  /** The same for later calls with the same keys, as after a hot reload. */
  laterBuilds: WeakMap<Labeled, unknown> | undefined = undefined;
  /** Looked up since the last sweep. */
  touched: boolean = true;
  readonly group: Group;
  private readonly table: LabelTable;

  constructor(table: LabelTable, values: readonly string[]) {
    const { parent, keys } = table;
    this.table = table;
    this.group = new Group(parent.hub, parent, { type: 'labels', keys, values }, parent.scope);
  }

  get values(): readonly string[] {
    return this.group.step?.type === 'labels' ? this.group.step.values : [];
  }

  forget(): void {
    this.table.delete(this);
  }
}

/** The labeled children of one group with one list of keys. */
export class LabelTable {
  readonly parent: Group;
  readonly keys: readonly string[];
  readonly trie: Trie = new Map();
  size: number = 0;
  private sweeper: IdleSweeper | undefined = undefined;

  constructor(parent: Group, keys: readonly string[]) {
    this.parent = parent;
    this.keys = Object.freeze(keys);
  }

  find(values: readonly string[]): Slot | undefined {
    let node: Trie | Slot | undefined = this.trie.get(values[0] ?? '');
    for (let index = 1; index < values.length && node !== undefined; index++)
      node = (node as Trie).get(values[index] as string);
    return node as Slot | undefined;
  }

  /** Makes a slot. If its group cannot be opened, the slot works but is not kept. */
  create(values: readonly string[]): Slot {
    const slot = new Slot(this, values);
    if (!slot.group.open(slot)) return slot;
    let trie = this.trie;
    for (let index = 0; index < values.length - 1; index++) {
      const value = values[index] as string;
      if (!trie.has(value)) trie.set(value, new Map());
      trie = trie.get(value) as Trie;
    }
    trie.set(values.at(-1) ?? '', slot);
    this.size++;
    return slot;
  }

  delete(slot: Slot): void {
    prune(this.trie, slot.values, 0);
    this.size--;
    this.sweeper?.unwatch(slot);
  }

  /** Notes that a builder with this idle timeout uses the slot. The longest timeout holds. */
  claim(slot: Slot, idleTimeout: number, isFirst: boolean): void {
    if (!slot.group.isOpen) return;
    if (!isFirst) this.sweeper?.extend(slot, idleTimeout);
    else if (idleTimeout < Infinity) {
      this.sweeper ??= new IdleSweeper(this.parent.hub.clock);
      this.sweeper.watch(slot, idleTimeout);
    }
  }

  *groups(trie: Trie = this.trie): Generator<Group> {
    for (const node of trie.values()) {
      if (node instanceof Slot) yield node.group;
      else yield* this.groups(node);
    }
  }
}

function prune(trie: Trie, values: readonly string[], depth: number): void {
  const value = values[depth] ?? '';
  const next = trie.get(value);
  if (next instanceof Map) prune(next, values, depth + 1);
  if (!(next instanceof Map) || next.size === 0) trie.delete(value);
}
