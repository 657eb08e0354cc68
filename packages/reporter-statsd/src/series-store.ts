import type { Metric, ReporterContext, SeriesTable } from '@scopemetrics/core';
import { quote } from '@scopemetrics/core/reporter';
import type { Dialect } from './dialects.js';
import { nameLength } from './namer.js';
import { hasSuffix } from './suffixes.js';

/**
 * What the server has of one series. The table's one baseline will not do: count and sum may travel in
 * different packets, and Telegraf takes only the whole part of each.
 */
export interface Progress {
  /** The totals sent so far; absent until the first line has gone. */
  count: number | undefined;
  sum: number | undefined;
  /** The number of the last report that dealt with it. */
  report: number;
}

export type Table = SeriesTable<Progress>;

/** The reporter's series, and the rules for those that the server could not tell apart. */
export class SeriesStore {
  readonly tables: readonly Table[];
  /** The number of the latest report. */
  report: number = 0;
  /** Series last dealt with before this report go first. It lags only while reports are cut short. */
  roundStart: number = 1;
  // Apart from gauges, so that a counter that turns into an up/down counter still sends its last delta.
  private readonly counters: Table;
  private readonly gauges: Table;
  /** Metrics that send several lines, each under a suffix. */
  private readonly compounds: Table;
  private readonly context: ReporterContext;
  private readonly dialect: Dialect;

  constructor(context: ReporterContext, dialect: Dialect) {
    this.context = context;
    this.dialect = dialect;
    this.counters = context.createSeriesTable<Progress>();
    this.gauges = context.createSeriesTable<Progress>();
    this.compounds = context.createSeriesTable<Progress>();
    this.tables = [this.counters, this.gauges, this.compounds];
  }

  get size(): number {
    return this.tables.reduce((sum: number, table: Table): number => sum + table.metrics.size, 0);
  }

  add(key: string, metric: Metric): void {
    // It joins the back of the queue, so that a stream of new series cannot starve the old ones.
    const progress = { count: undefined, sum: undefined, report: this.report };
    if (!this.tableOf(metric).add(key, metric, progress)) this.diagnoseClash(key);
  }

  remove(key: string, metric: Metric): void {
    this.tableOf(metric).remove(key, metric);
  }

  /** Whether a counter or gauge must give way, because a live metric of another kind sends under its name. */
  givesWay(table: Table, key: string): boolean {
    if (table === this.compounds) return false;
    const isTaken = (table === this.gauges && this.counters.read(key)?.removed === false) || this.isPart(key);
    if (isTaken) this.diagnoseClash(key);
    return isTaken;
  }

  private isPart(key: string): boolean {
    if (this.compounds.metrics.size === 0) return false;
    const end = nameLength(key, this.dialect);
    const dot = key.lastIndexOf('.', end - 1);
    const suffix = key.slice(dot, end);
    if (dot < 0 || !hasSuffix(undefined, suffix, this.dialect)) return false;
    const owner = this.compounds.read(key.slice(0, dot) + key.slice(end));
    return owner?.removed === false && hasSuffix(owner.metric.kind, suffix, this.dialect);
  }

  private tableOf({ kind }: Metric): Table {
    if (kind === 'counter') return this.counters;
    return kind === 'gauge' || kind === 'upDownCounter' ? this.gauges : this.compounds;
  }

  private diagnoseClash(key: string): void {
    const message = `two metrics that cannot be merged are both called ${quote(key)}; one is left out`;
    this.context.diagnose({ code: 'series-clash', message });
  }
}
