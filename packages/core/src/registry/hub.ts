import type { ExemplarSource } from '../api/metrics.js';
import type { Group } from '../groups/group.js';
import type { LogicalScope } from '../groups/logical-scope.js';
import { findSeries } from '../groups/series-list.js';
import { Family, type Series } from '../metrics/family.js';
import type { Clock } from '../support/clock.js';
import type { Diagnostics } from '../support/diagnostics.js';
import { quote } from '../support/text.js';
import { Ticker } from '../support/ticker.js';
import type { Attachment } from './attachment.js';

export interface HubSettings {
  readonly clock: Clock;
  readonly diagnostics: Diagnostics;
  readonly delimiter: string;
  readonly scopeFormats: ReadonlyMap<string, string>;
  /** Keys are in angle brackets. */
  readonly variables: readonly (readonly [string, string])[];
  readonly maxSeries: number;
  readonly exemplars: ExemplarSource | undefined;
}

// Groups without metrics take memory too. This leaves room for a key and a value group for each series.
const SPARE_GROUPS: number = 10_000;

function demotionKey(scope: LogicalScope, name: string): string {
  return JSON.stringify([...scope.components, name]);
}

/** What one registry's groups and metrics share: settings, limits, time, and the way to its reporters. */
export class Hub implements HubSettings {
  declare readonly clock: Clock;
  declare readonly diagnostics: Diagnostics;
  declare readonly delimiter: string;
  declare readonly scopeFormats: ReadonlyMap<string, string>;
  declare readonly variables: readonly (readonly [string, string])[];
  declare readonly maxSeries: number;
  declare readonly exemplars: ExemplarSource | undefined;
  root: Group | undefined = undefined;
  /** Replaced, never changed, so that a notification can add or remove a reporter. */
  attachments: readonly Attachment[] = [];
  seriesCount: number = 0;
  groupCount: number = 0;
  private readonly tickers: Map<number, Ticker> = new Map();
  private readonly demoted: Set<string> = new Set();
  private stopped: boolean = false;

  constructor(settings: HubSettings) {
    Object.assign(this, settings);
  }

  ticker(period: number): Ticker {
    let ticker = this.tickers.get(period);
    if (ticker === undefined) {
      ticker = new Ticker(this.clock, period);
      this.tickers.set(period, ticker);
      if (this.stopped) ticker.stop();
    }
    return ticker;
  }

  stop(): void {
    this.stopped = true;
    for (const ticker of this.tickers.values()) ticker.stop();
  }

  admitSeries(name: string): boolean {
    if (this.seriesCount < this.maxSeries) return true;
    const describe = (): string =>
      `the registry holds maxSeries (${this.maxSeries}), so ${quote(name)} and other new metrics are not reported`;
    this.diagnostics.report('max-series', 'series', describe);
    return false;
  }

  admitGroup(group: Group): boolean {
    if (this.groupCount < 2 * this.maxSeries + SPARE_GROUPS) {
      this.groupCount++;
      return true;
    }
    const describe = (): string =>
      `the registry holds ${this.groupCount} groups, the most that maxSeries allows, so ${quote(group.getScopeComponents().join('.'))} and other new groups are not reported`;
    this.diagnostics.report('max-series', 'groups', describe);
    return false;
  }

  /** Lets reporters that are still catching up hear of a group's metrics before these change. */
  beforeChange(group: Group): void {
    for (const attachment of this.attachments) attachment.catchUpOn(group);
  }

  announce(series: Series, group: Group): void {
    for (const attachment of this.attachments) attachment.added(series, group);
  }

  withdraw(series: Series, group: Group): void {
    for (const attachment of this.attachments) attachment.removed(series, group);
  }

  wasDemoted(scope: LogicalScope, name: string): boolean {
    return this.demoted.size > 0 && this.demoted.has(demotionKey(scope, name));
  }

  /** Turns every counter with this family's logical scope and name into an up/down counter, for good. */
  demote(first: Family): void {
    const { scope, name } = first;
    if (!first.reported || first.kind !== 'counter' || this.wasDemoted(scope, name)) return;
    // Names made up at run time must not fill memory here either.
    if (this.demoted.size >= this.maxSeries)
      this.demoted.delete(this.demoted.values().next().value as string);
    this.demoted.add(demotionKey(scope, name));
    first.diagnose(
      'counter-decreased',
      'was decreased, and is reported as an up/down counter from now on; declare it with upDownCounter',
    );

    const members: [Series, Group][] = [];
    for (const group of this.root?.walk() ?? []) {
      const series = group.scope === scope ? findSeries(group.series, name) : undefined;
      if (series?.kind === 'counter' && series.family.reported) members.push([series, group]);
    }
    // All leave before any returns, so that no reporter sees both kinds under one name.
    for (const [series, group] of members) {
      this.beforeChange(group);
      this.withdraw(series, group);
    }
    const successors = new Map<Family, Family>();
    for (const [series, group] of members.filter(([each]): boolean => each.family.reported)) {
      const old = series.family;
      series.family =
        successors.get(old) ??
        new Family(
          this,
          scope,
          name,
          old.declared,
          'upDownCounter',
          Object.freeze({ ...old.metadata }),
          true,
        );
      successors.set(old, series.family);
      scope.leave(old);
      scope.join(series.family);
      this.announce(series, group);
    }
  }
}
