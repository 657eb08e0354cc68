import type { Group, GroupOwner } from './group.js';
import type { LabelTable } from './label-table.js';

/** One sort of a group's children, by the key that finds them again. */
export class ChildMap extends Map<string, Group> implements GroupOwner {
  forget(child: Group): void {
    this.delete(child.key);
  }
}

/** A group's children and listeners. Most groups have none, and so never make one of these. */
export class Branches {
  named: ChildMap | undefined = undefined;
  /** The values, when the group is the key of `addGroup(key, value)`. */
  valued: ChildMap | undefined = undefined;
  scoped: ChildMap | undefined = undefined;
  labeled: Map<string, LabelTable> | undefined = undefined;
  closeListeners: Set<() => void> | undefined = undefined;
  /** The group was made as the key of a pair. */
  isKey: boolean = false;
  /** The application holds no handle to the group, so it can go with its last child. */
  isImplicit: boolean = false;

  mapOf(sort: 'named' | 'valued' | 'scoped'): ChildMap {
    this[sort] ??= new ChildMap();
    return this[sort];
  }

  *children(): Generator<Group> {
    for (const map of [this.named, this.valued, this.scoped]) yield* map?.values() ?? [];
    for (const table of this.labeled?.values() ?? []) yield* table.groups();
  }
}
