import type { LabeledGroups, MetricGroup } from '../api/groups.js';
import type { CustomCounter } from '../api/metrics.js';
import type { Attachment } from './attachment.js';
import type { Hub } from './hub.js';

function viewOf(getCount: () => number): CustomCounter {
  return { monotonic: true, getCount };
}

/** The registry's metrics about itself and its reporters. */
export class SelfMetrics {
  private readonly reporters: LabeledGroups<['reporter'], MetricGroup>;

  constructor(hub: Hub, root: MetricGroup) {
    const own = root.addGroup('scopemetrics');
    own.gauge('series', (): number => hub.seriesCount, {
      description: 'Series in the registry',
      aggregate: 'sum',
    });
    this.reporters = own
      .addGroup('reporter')
      .labeled(['reporter'], (group: MetricGroup): MetricGroup => group);
    const codes = own.labeled(['code'], (group: MetricGroup): MetricGroup => group);
    // Later, because a fault may be met in the middle of a registration.
    hub.diagnostics.onNewCode = (code: string): void =>
      queueMicrotask((): void => {
        const total = viewOf((): number => hub.diagnostics.totalOf(code));
        codes.get(code).counter('diagnostics', total, { description: 'Contained faults, shown or not' });
      });
  }

  add({ settings, statistics }: Attachment): void {
    const group = this.reporters.get(settings.name);
    group.counter(
      'failures',
      viewOf((): number => statistics.failures),
      { description: 'Failed reports, scrapes and calls' },
    );
    group.counter(
      'dropped',
      viewOf((): number => statistics.dropped),
      { description: 'Points that will never be delivered' },
    );
    group.gauge('series', (): number => statistics.series, {
      description: 'Series that the reporter was told of',
    });
    group.gauge('duration', (): number | undefined => statistics.seconds, {
      description: 'Time that the last report or scrape took',
      unit: 's',
    });
  }

  remove({ settings }: Attachment): void {
    this.reporters.remove(settings.name);
  }
}
