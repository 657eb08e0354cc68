import type { ReporterContext, ReporterGroup, SeriesTable, SeriesTableOptions } from '../api/reporters.js';
import { findSeries } from '../groups/series-list.js';
import { type RemovedBudget, Table } from '../reporter/series-table.js';
import type { Diagnostic } from '../support/diagnostics.js';
import type { Attachment } from './attachment.js';
import type { ReporterView } from './reporter-view.js';

/** Shares `maxRemoved` among all of one reporter's tables. */
function removedBudget(attachment: Attachment): RemovedBudget {
  const { maxRemoved } = attachment.settings;
  let waiting = 0;
  return {
    reserve(): boolean {
      if (waiting >= maxRemoved) return false;
      // Under heavy churn a healthy backend gets them before the cap is reached.
      if (++waiting === Math.ceil(maxRemoved / 2)) attachment.loop?.tickEarly();
      return true;
    },
    release(): void {
      waiting--;
    },
    dropped(reason: 'full' | 'replaced'): void {
      attachment.statistics.dropped++;
      const why =
        reason === 'full'
          ? `maxRemoved (${maxRemoved}) are waiting already`
          : 'it came back as another kind, or with other buckets';
      attachment.diagnose(
        'dropped',
        reason,
        `the last values of a removed series were dropped, because ${why}`,
      );
    },
  };
}

export function createContext(attachment: Attachment): ReporterContext {
  const { hub, settings, statistics } = attachment;
  const budget = removedBudget(attachment);
  return {
    name: settings.name,
    clock: hub.clock,
    timeout: settings.timeout,
    diagnose({ code, message, cause }: Diagnostic): void {
      attachment.diagnose(code, message, message, cause);
    },
    countDropped(points: number): void {
      if (points > 0) statistics.dropped += points;
    },
    recordScrape(seconds: number, ok: boolean): void {
      statistics.seconds = seconds;
      if (!ok) statistics.failures++;
    },
    createSeriesTable<T>(options: SeriesTableOptions = {}): SeriesTable<T> {
      return new Table<T>(budget, options);
    },
    namesOf(name: string, view: ReporterGroup): { reporter: string; name: string | undefined }[] {
      const { group } = view as ReporterView;
      const series = findSeries(group.series, name);
      if (series === undefined) return [];
      return hub.attachments
        .filter((each: Attachment): boolean => each.reporter.nameOf !== undefined)
        .map((each: Attachment) => ({ reporter: each.settings.name, name: each.nameOf(series, group) }));
    },
    recentDiagnostics: (): { code: string; message: string; time: number }[] =>
      hub.diagnostics.recent.map((diagnostic) => ({ ...diagnostic })),
  };
}
