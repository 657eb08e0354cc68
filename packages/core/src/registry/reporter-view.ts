import type { CharacterFilter } from '../api/groups.js';
import type { MetricMetadata } from '../api/metrics.js';
import type { GroupStep, ReporterGroup } from '../api/reporters.js';
import type { Group } from '../groups/group.js';
import { componentsOf, pathOf, variablesOf } from '../groups/identity.js';
import { findSeries } from '../groups/series-list.js';

/** One reporter's way of seeing groups. Views hold this and not the reporter, so a removed reporter is freed. */
export interface Viewpoint {
  readonly delimiter: string;
  /** Keys are in angle brackets, here and below. */
  readonly excluded: readonly string[];
  readonly additional: readonly (readonly [string, string])[];
  retired: boolean;
}

const NO_METADATA: MetricMetadata = Object.freeze({});

export class ReporterView implements ReporterGroup {
  readonly group: Group;
  private readonly viewpoint: Viewpoint;
  /** A group's views form a list, which for one or two reporters is the smallest form. */
  private next: ReporterView | undefined;

  private constructor(group: Group, viewpoint: Viewpoint, next: ReporterView | undefined) {
    this.group = group;
    this.viewpoint = viewpoint;
    this.next = next;
  }

  static of(group: Group, viewpoint: Viewpoint): ReporterView {
    for (let view = group.views; view !== undefined; view = view.next) {
      if (view.viewpoint === viewpoint) return view;
      while (view.next?.viewpoint.retired) view.next = view.next.next;
    }
    group.views = new ReporterView(
      group,
      viewpoint,
      group.views?.viewpoint.retired ? group.views.next : group.views,
    );
    return group.views;
  }

  getMetricIdentifier(name: string, filter?: CharacterFilter): string {
    const components = componentsOf(this.group);
    components.push(name);
    return this.join(components, this.viewpoint.delimiter, filter);
  }

  getScopeComponents(): string[] {
    return componentsOf(this.group);
  }

  getLogicalScope(filter?: CharacterFilter, delimiter: string = this.viewpoint.delimiter): string {
    return this.join(this.group.scope.components, delimiter, filter);
  }

  getAllVariables(): Record<string, string> {
    const variables = variablesOf(this.group);
    for (const key of this.viewpoint.excluded) delete variables[key];
    for (const [key, value] of this.viewpoint.additional) variables[key] ??= value;
    return variables;
  }

  getMetadata(name: string): MetricMetadata {
    return findSeries(this.group.series, name)?.family.metadata ?? NO_METADATA;
  }

  getPath(): GroupStep[] {
    return pathOf(this.group);
  }

  /** The reporter's delimiter inside a component is replaced, so that the result splits where it should. */
  private join(components: readonly string[], joiner: string, filter: CharacterFilter | undefined): string {
    const { delimiter } = this.viewpoint;
    const clean = (component: string): string => {
      const text = component.includes(delimiter)
        ? component.replaceAll(delimiter, delimiter === '_' ? '-' : '_')
        : component;
      return filter ? filter(text) : text;
    };
    return components.map(clean).join(joiner);
  }
}
