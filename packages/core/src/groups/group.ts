import type { CharacterFilter, LabeledOptions } from '../api/groups.js';
import type { GroupStep } from '../api/reporters.js';
import type { Series } from '../metrics/family.js';
import type { Hub } from '../registry/hub.js';
import type { ReporterView } from '../registry/reporter-view.js';
import { attempt } from '../support/promises.js';
import { quote, toText } from '../support/text.js';
import type { Branches } from './branches.js';
import { childByName, childByPair, childByScope, labeledChildren } from './children.js';
import {
  declareCounter,
  declareDistribution,
  declareGauge,
  declareHistogram,
  declareMeter,
  declarePolledGauge,
} from './factories.js';
import { componentsOf, joinFiltered, variablesOf } from './identity.js';
import type { LogicalScope } from './logical-scope.js';
import { allSeries, findSeries, type SeriesList, withoutSeries, withSeries } from './series-list.js';

/** Whatever finds a group again, and must forget it when it closes. */
export interface GroupOwner {
  forget(child: Group): void;
}

/** A node of the tree. Applications see it as `MetricGroup`, which has the types and the docs. */
export class Group {
  readonly hub: Hub;
  readonly parent: Group | undefined;
  readonly step: GroupStep | undefined;
  readonly scope: LogicalScope;
  /** The identifier components of a system scope. */
  formatted: readonly string[] | undefined = undefined;
  /** Its key in its owner. */
  key: string = '';
  branches: Branches | undefined = undefined;
  series: SeriesList = undefined;
  views: ReporterView | undefined = undefined;
  /** Only open groups have one. */
  private owner: GroupOwner | undefined = undefined;

  constructor(hub: Hub, parent: Group | undefined, step: GroupStep | undefined, scope: LogicalScope) {
    this.hub = hub;
    this.parent = parent;
    this.step = step;
    this.scope = scope;
  }

  get isOpen(): boolean {
    return this.owner !== undefined;
  }

  /** Makes a new group part of the tree, unless its parent is closed or the registry is full. */
  open(owner: GroupOwner): boolean {
    if (this.parent?.isOpen === false || !this.hub.admitGroup(this)) return false;
    this.owner = owner;
    this.scope.retain();
    return true;
  }

  counter(name: string, customOrOptions?: unknown, options?: unknown): unknown {
    return declareCounter(this, 'counter', name, customOrOptions, options);
  }

  upDownCounter(name: string, options?: unknown): unknown {
    return declareCounter(this, 'upDownCounter', name, options, undefined);
  }

  gauge(name: string, sourceOrOptions?: unknown, options?: unknown): unknown {
    return declareGauge(this, name, sourceOrOptions, options);
  }

  polledGauge(name: string, poll: unknown, options?: unknown): unknown {
    return declarePolledGauge(this, name, poll, options);
  }

  distribution(name: string, options?: unknown): unknown {
    return declareDistribution(this, name, options);
  }

  histogram(name: string, customOrOptions?: unknown, options?: unknown): unknown {
    return declareHistogram(this, 'histogram', name, customOrOptions, options);
  }

  timer(name: string, options?: unknown): unknown {
    return declareHistogram(this, 'timer', name, options, undefined);
  }

  meter(name: string, sourceOrOptions?: unknown, options?: unknown): unknown {
    return declareMeter(this, name, sourceOrOptions, options);
  }

  addGroup(name: unknown, ...value: unknown[]): Group {
    return value.length === 0
      ? childByName(this, this.textOf(name))
      : childByPair(this, this.textOf(name), this.textOf(value[0]));
  }

  addScope(level: unknown, values: unknown): Group {
    return childByScope(this, level, values);
  }

  labeled(keys: unknown, build: unknown, options?: LabeledOptions): unknown {
    return labeledChildren(this, keys, build, options);
  }

  getMetricIdentifier(name: string, filter?: CharacterFilter): string {
    return joinFiltered([...componentsOf(this), toText(name)], this.hub.delimiter, filter);
  }

  getScopeComponents(): string[] {
    return componentsOf(this);
  }

  getLogicalScope(filter?: CharacterFilter, delimiter: string = this.hub.delimiter): string {
    return joinFiltered(this.scope.components, delimiter, filter);
  }

  getAllVariables(): Record<string, string> {
    return variablesOf(this);
  }

  remove(name: string): boolean {
    const series = findSeries(this.series, toText(name));
    if (series === undefined || !this.isOpen || !series.family.reported) return false;
    this.unregister(series);
    this.series = withoutSeries(this.series, series);
    return true;
  }

  close(): void {
    const { owner } = this;
    if (owner === undefined) return;
    this.owner = undefined;
    for (const child of this.children()) child.close();
    for (const series of allSeries(this.series)) if (series.family.reported) this.unregister(series);
    owner.forget(this);
    const listeners = this.branches?.closeListeners;
    this.series = this.branches = this.views = undefined;
    this.scope.release();
    this.hub.groupCount--;
    for (const listener of listeners ?? []) {
      attempt(
        listener,
        (error?: Error): void =>
          error &&
          this.diagnose('listener-failed', `could not tell a listener that it closed: ${error.message}`),
      );
    }
    if (this.parent?.branches?.isImplicit && this.parent.branches.valued?.size === 0) this.parent.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  children(): Iterable<Group> {
    return this.branches?.children() ?? [];
  }

  /** This group and all below it, parents first. The tree may change meanwhile. */
  *walk(): Generator<Group> {
    yield this;
    for (const child of this.children()) {
      if (child.branches === undefined) yield child;
      else yield* child.walk();
    }
  }

  register(series: Series): void {
    this.hub.beforeChange(this);
    this.series = withSeries(this.series, series);
    this.scope.join(series.family);
    this.hub.seriesCount++;
    series.begin?.();
    this.hub.announce(series, this);
  }

  diagnose(code: string, problem: string): void {
    const label = quote(this.scope.components.join('.'));
    this.hub.diagnostics.report(code, label, (): string => `group ${label} ${problem}`);
  }

  /** A name or variable's value as text. Plain JavaScript may pass anything. */
  textOf(value: unknown): string {
    if (typeof value === 'string') return value;
    if (value === undefined || value === null)
      this.diagnose('invalid-name', `was given ${value} as a name or value`);
    return toText(value);
  }

  private unregister(series: Series): void {
    const { family } = series;
    this.hub.beforeChange(this);
    // First, so that a gauge that removes itself while its last value is read is removed only once.
    series.family = family.unreported();
    this.hub.withdraw(series, this);
    series.end?.();
    this.scope.leave(family);
    this.hub.seriesCount--;
  }
}
