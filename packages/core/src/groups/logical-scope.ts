import type { Family } from '../metrics/family.js';

/** One logical scope, shared by all groups that have it, and forgotten with the last of them. */
export class LogicalScope {
  readonly components: readonly string[];
  /** The latest family of each name. */
  readonly families: Map<string, Family> = new Map();
  private readonly parent: LogicalScope | undefined;
  private children: Map<string, LogicalScope> | undefined = undefined;
  private groups: number = 0;

  constructor(parent?: LogicalScope, name?: string) {
    this.parent = parent;
    this.components = parent === undefined || name === undefined ? [] : [...parent.components, name];
  }

  /** The scope one name further down. It is kept only once it is retained. */
  child(name: string): LogicalScope {
    return this.children?.get(name) ?? new LogicalScope(this, name);
  }

  retain(): void {
    if (this.groups++ > 0 || this.parent === undefined) return;
    this.parent.children ??= new Map();
    this.parent.children.set(this.components.at(-1) as string, this);
  }

  release(): void {
    if (--this.groups === 0) this.parent?.children?.delete(this.components.at(-1) as string);
  }

  join(family: Family): void {
    if (family.members++ === 0) this.families.set(family.name, family);
  }

  leave(family: Family): void {
    if (--family.members === 0 && this.families.get(family.name) === family)
      this.families.delete(family.name);
  }
}
