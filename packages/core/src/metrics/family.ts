import type { Metric, MetricMetadata } from '../api/metrics.js';
import type { LogicalScope } from '../groups/logical-scope.js';
import type { Hub } from '../registry/hub.js';
import { messageOf, quote } from '../support/text.js';

/** The factory that a metric came from. */
export type Declared = Metric['kind'] | 'timer';

/** What the series with one logical scope, name, kind and metadata have in common, stored once. */
export class Family {
  readonly hub: Hub;
  readonly scope: LogicalScope;
  readonly name: string;
  readonly declared: Declared;
  readonly kind: Metric['kind'];
  readonly metadata: MetricMetadata;
  readonly reported: boolean;
  /** Registered series. */
  members: number = 0;
  private unreportedTwin: Family | undefined = undefined;
  private cachedLabel: string | undefined = undefined;

  constructor(
    hub: Hub,
    scope: LogicalScope,
    name: string,
    declared: Declared,
    kind: Metric['kind'],
    metadata: MetricMetadata,
    reported: boolean,
  ) {
    this.hub = hub;
    this.scope = scope;
    this.name = name;
    this.declared = declared;
    this.kind = kind;
    this.metadata = metadata;
    this.reported = reported;
  }

  /** Its name in diagnostics. */
  get label(): string {
    this.cachedLabel ??= quote([...this.scope.components, this.name].join('.'));
    return this.cachedLabel;
  }

  /** The family of handles that no reporter sees, and that therefore must affect nothing. */
  unreported(): Family {
    if (!this.reported) return this;
    this.unreportedTwin ??= new Family(
      this.hub,
      this.scope,
      this.name,
      this.declared,
      this.kind,
      this.metadata,
      false,
    );
    return this.unreportedTwin;
  }

  diagnose(code: string, problem: string, cause?: unknown): void {
    this.hub.diagnostics.report(
      code,
      this.label,
      (): string => `${this.declared} ${this.label} ${problem}`,
      cause,
    );
  }

  /** For a value that the fast path refused: a bigint is converted, anything else diagnosed. */
  salvage(value: unknown, expected: string = 'a finite number'): number | undefined {
    if (typeof value === 'bigint' && Number.isFinite(Number(value))) return Number(value);
    const describe = (): string =>
      `${this.declared} ${this.label} ignored ${quote(value)}; expected ${expected}`;
    this.hub.diagnostics.report('invalid-value', this.label, describe);
    return undefined;
  }

  readFailed(cause: unknown): void {
    this.diagnose('read-failed', `could not be read: ${messageOf(cause)}`, cause);
  }
}

/** A metric as its group holds it. */
export interface Series {
  readonly kind: Metric['kind'];
  family: Family;
  /** The application's own object, which the factory hands back. */
  readonly custom?: object;
  /** A number that changes when the application writes to the metric. */
  activity(): number;
  /** Starts background work, once the metric is registered. */
  begin?(): void;
  /** Stops it. */
  end?(): void;
}
