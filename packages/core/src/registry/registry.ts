import type { MetricGroup } from '../api/groups.js';
import type { FlushResult, MetricReporter, ReporterHandle, ReporterOptions } from '../api/reporters.js';
import { Group } from '../groups/group.js';
import { LogicalScope } from '../groups/logical-scope.js';
import { hasMethods } from '../support/options.js';
import { Attachment } from './attachment.js';
import { cancelFlushBeforeExit, flushBeforeExit } from './exit-flush.js';
import { Hub } from './hub.js';
import { type RegistryOptions, readRegistrySettings } from './registry-settings.js';
import { readReporterSettings } from './reporter-settings.js';
import { SelfMetrics } from './self-metrics.js';

interface Member {
  readonly attachment: Attachment;
  /** Settles, to whether it opened, once it has heard of every metric. Absent from then on. */
  opening: Promise<boolean> | undefined;
  closing: Promise<Error[]> | undefined;
}

// A reporter holds one registry's series, so it cannot serve two at once.
const inUse: WeakSet<MetricReporter> = new WeakSet();

async function resultOf(
  members: Iterable<Member>,
  act: (member: Member) => Promise<Error[]>,
): Promise<FlushResult> {
  const failuresOf = async (member: Member): Promise<FlushResult['failures']> =>
    (await act(member)).map((error: Error) => ({ reporter: member.attachment.settings.name, error }));
  const failures = (await Promise.all([...members].map(failuresOf))).flat();
  return { ok: failures.length === 0, failures };
}

/** Holds a tree of metric groups, and tells its reporters of every metric added and removed. */
export class MetricRegistry {
  /** The group with an empty scope, from which all others are made. */
  readonly root: MetricGroup;
  readonly #hub: Hub;
  readonly #members: Set<Member> = new Set();
  readonly #selfMetrics: SelfMetrics | undefined;
  readonly #flushAtExit: () => unknown = (): unknown => this.flush();
  #closing: Promise<FlushResult> | undefined;

  /** @throws TypeError for a bad option */
  constructor(options?: RegistryOptions) {
    const { selfMetrics, ...settings } = readRegistrySettings(options);
    this.#hub = new Hub(settings);
    this.#hub.root = new Group(this.#hub, undefined, undefined, new LogicalScope());
    this.#hub.root.open({ forget: (): void => {} });
    this.root = this.#hub.root as unknown as MetricGroup;
    this.#selfMetrics = selfMetrics ? new SelfMetrics(this.#hub, this.root) : undefined;
  }

  /** Opens a reporter and tells it of every existing metric. Rejects for a bad option, or if it cannot open. */
  async addReporter(reporter: MetricReporter, options?: ReporterOptions): Promise<ReporterHandle> {
    if (!hasMethods(reporter, 'notifyOfAddedMetric', 'notifyOfRemovedMetric')) {
      throw new TypeError(
        'addReporter: expected an object with notifyOfAddedMetric and notifyOfRemovedMetric',
      );
    }
    if (this.#closing !== undefined) throw new Error('addReporter: the registry is closed');
    if (inUse.has(reporter))
      throw new Error('addReporter: this reporter is in a registry already; make another');
    const className = reporter.constructor === Object ? 'reporter' : reporter.constructor?.name || 'reporter';
    const names = [...this.#members].map((each: Member): string => each.attachment.settings.name);
    const attachment = new Attachment(
      this.#hub,
      reporter,
      readReporterSettings(this.#hub, options, className, names),
    );

    const member: Member = { attachment, opening: undefined, closing: undefined };
    inUse.add(reporter);
    this.#members.add(member);
    const opened = attachment.open();
    member.opening = opened.then(
      (): boolean => this.#admit(member),
      (): boolean => this.#forget(member),
    );
    await opened;
    return {
      remove: (): Promise<FlushResult> => resultOf([member], (): Promise<Error[]> => this.#close(member)),
    };
  }

  /** Reports now through every push reporter, each within its `timeout`. Never rejects. */
  flush(): Promise<FlushResult> {
    return resultOf(this.#members, async (member: Member): Promise<Error[]> => {
      if (member.opening !== undefined && !(await member.opening)) return [];
      if (member.closing !== undefined) return member.closing;
      const error = await member.attachment.loop?.flush();
      return error === undefined ? [] : [error];
    });
  }

  /** Reports one last time, then closes every reporter and group. Never rejects, and can be repeated. */
  close(): Promise<FlushResult> {
    this.#closing ??= resultOf(
      this.#members,
      (member: Member): Promise<Error[]> => this.#close(member),
    ).finally((): void => {
      this.root.close();
      this.#hub.stop();
    });
    return this.#closing;
  }

  #admit(member: Member): true {
    member.opening = undefined;
    this.#selfMetrics?.add(member.attachment);
    if (member.attachment.loop !== undefined) flushBeforeExit(this.#flushAtExit);
    return true;
  }

  #close(member: Member): Promise<Error[]> {
    const close = async (): Promise<Error[]> => {
      if (member.opening !== undefined && !(await member.opening)) return [];
      const errors = await member.attachment.close();
      this.#forget(member);
      return errors;
    };
    member.closing ??= close();
    return member.closing;
  }

  #forget(member: Member): false {
    this.#members.delete(member);
    inUse.delete(member.attachment.reporter);
    if (this.#closing === undefined) this.#selfMetrics?.remove(member.attachment);
    const pushes = [...this.#members].some((each: Member): boolean => each.attachment.loop !== undefined);
    if (!pushes) cancelFlushBeforeExit(this.#flushAtExit);
    return false;
  }
}
