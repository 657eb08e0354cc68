import type { Metric } from '../api/metrics.js';
import type { MetricReporter } from '../api/reporters.js';
import type { Group } from '../groups/group.js';
import { allSeries } from '../groups/series-list.js';
import type { Series } from '../metrics/family.js';
import { TimeSlicer } from '../reporter/time-slicer.js';
import { isThenable, withDeadline } from '../support/promises.js';
import { messageOf } from '../support/text.js';
import type { Hub } from './hub.js';
import { PushLoop } from './push-loop.js';
import { createContext } from './reporter-context.js';
import type { ReporterSettings } from './reporter-settings.js';
import { ReporterView } from './reporter-view.js';

export interface ReporterStatistics {
  failures: number;
  dropped: number;
  series: number;
  /** Of the last report or scrape. */
  seconds: number | undefined;
}

/** One reporter in a registry: its life cycle, and the wall that keeps its failures from everything else. */
export class Attachment {
  readonly hub: Hub;
  readonly reporter: MetricReporter;
  readonly settings: ReporterSettings;
  readonly statistics: ReporterStatistics = { failures: 0, dropped: 0, series: 0, seconds: undefined };
  readonly loop: PushLoop | undefined;
  /** While existing metrics are being replayed, the groups that are done. */
  private replayed: Set<Group> | undefined = undefined;

  constructor(hub: Hub, reporter: MetricReporter, settings: ReporterSettings) {
    this.hub = hub;
    this.reporter = reporter;
    this.settings = settings;
    const stuck = 'a report is still running after its deadline, so no other can start';
    this.loop =
      reporter.report &&
      new PushLoop(hub.clock, settings.timeout, {
        report: (signal: AbortSignal): unknown => reporter.report?.(signal),
        reported: (seconds: number, error: Error | undefined): void => {
          this.statistics.seconds = seconds;
          if (error !== undefined) this.failed('report', error);
        },
        stuck: (): void => this.diagnose('reporter-failed', 'stuck', stuck),
      });
  }

  /** Opens the reporter and tells it of every existing metric. If it cannot open, nothing is left open. */
  async open(): Promise<void> {
    let opening: unknown;
    const error = await this.withinDeadline((): unknown => {
      opening = this.reporter.open?.(createContext(this));
      return opening;
    });
    if (error !== undefined) {
      const close = (): Promise<unknown> => this.withinDeadline((): unknown => this.reporter.close?.());
      // An open that missed its deadline may still succeed, and then has something to close.
      if (isThenable(opening)) opening.then(close, (): void => {});
      await close();
      throw error;
    }
    this.replayed = new Set();
    this.hub.attachments = [...this.hub.attachments, this];
    const slicer = new TimeSlicer();
    for (const group of this.hub.root?.walk() ?? []) {
      this.catchUpOn(group);
      if (slicer.isDue()) await slicer.pause();
    }
    this.replayed = undefined;
    this.loop?.start(this.settings.interval);
  }

  /** Makes a last report, then closes the reporter. Resolves to what failed. */
  async close(): Promise<Error[]> {
    this.loop?.stop();
    const reportError = await this.loop?.flush();
    this.hub.attachments = this.hub.attachments.filter((each: Attachment): boolean => each !== this);
    this.settings.viewpoint.retired = true;
    const closeError = await this.withinDeadline((): unknown => this.reporter.close?.());
    if (closeError !== undefined) this.failed('close', closeError);
    return [reportError, closeError].filter(
      (error: Error | undefined): error is Error => error !== undefined,
    );
  }

  catchUpOn(group: Group): void {
    if (this.replayed === undefined || this.replayed.has(group)) return;
    this.replayed.add(group);
    for (const series of allSeries(group.series)) if (series.family.reported) this.added(series, group);
  }

  added(series: Series, group: Group): void {
    if (!this.accepts(series)) return;
    this.statistics.series++;
    try {
      const result: unknown = this.reporter.notifyOfAddedMetric(
        series as unknown as Metric,
        series.family.name,
        this.viewOf(group),
      );
      if (result !== undefined) this.watch('notifyOfAddedMetric', result);
    } catch (cause) {
      this.failed('notifyOfAddedMetric', cause);
    }
  }

  removed(series: Series, group: Group): void {
    if (!this.accepts(series)) return;
    this.statistics.series--;
    try {
      const result: unknown = this.reporter.notifyOfRemovedMetric(
        series as unknown as Metric,
        series.family.name,
        this.viewOf(group),
      );
      if (result !== undefined) this.watch('notifyOfRemovedMetric', result);
    } catch (cause) {
      this.failed('notifyOfRemovedMetric', cause);
    }
  }

  nameOf(series: Series, group: Group): string | undefined {
    try {
      if (!this.accepts(series)) return undefined;
      return this.reporter.nameOf?.(series as unknown as Metric, series.family.name, this.viewOf(group));
    } catch (cause) {
      this.failed('nameOf', cause);
      return undefined;
    }
  }

  diagnose(code: string, subject: string, message: string, cause?: unknown): void {
    const { name } = this.settings;
    this.hub.diagnostics.report(code, `${name} ${subject}`, (): string => `${name}: ${message}`, cause);
  }

  private accepts(series: Series): boolean {
    return this.settings.accepts === undefined || this.settings.accepts(series.family);
  }

  private viewOf(group: Group): ReporterView {
    return ReporterView.of(group, this.settings.viewpoint);
  }

  private watch(method: string, result: unknown): void {
    if (isThenable(result)) result.then(undefined, (cause: unknown): void => this.failed(method, cause));
  }

  private failed(method: string, cause: unknown): void {
    this.statistics.failures++;
    this.diagnose('reporter-failed', method, `${method} failed: ${messageOf(cause)}`, cause);
  }

  private withinDeadline(work: () => unknown): Promise<Error | undefined> {
    return withDeadline(this.hub.clock, this.settings.timeout, true, work);
  }
}
