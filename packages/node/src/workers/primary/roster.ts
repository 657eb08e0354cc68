import type { Counter, GroupStep, MetricGroup, MetricOptions } from '@scopemetrics/core';
import type { GroupContext } from '@scopemetrics/core/reporter';
import type { Hello } from '../wire/messages.js';
import type { Mirror } from './mirror.js';
import { type Peer, Session } from './session.js';

/** A worker is silent once it has missed this many of its intervals. */
const MISSED_INTERVALS: number = 3;
const STEPS: readonly GroupStep[] = [
  { type: 'name', name: 'scopemetrics' },
  { type: 'name', name: 'worker' },
];

/** The workers that are connected, their numbers, and the metrics about them. */
export class Roster {
  readonly sessions: Map<string, Session> = new Map();
  private readonly context: GroupContext;
  private readonly mirror: Mirror;
  private readonly group: MetricGroup;
  private readonly lost: Counter;
  /** By the numbers that are taken, what removes that worker's metrics. */
  private readonly removers: Map<string, (() => void)[]> = new Map();

  constructor(context: GroupContext, mirror: Mirror) {
    this.context = context;
    this.mirror = mirror;
    this.group = context.root.addGroup('scopemetrics').addGroup('workers');
    const isSilent = (session: Session): boolean =>
      this.silenceOf(session) > MISSED_INTERVALS * session.hello.interval;
    this.group.gauge('connected', (): number => this.sessions.size, {
      description: 'Workers that report to the collector',
      aggregate: 'sum',
    });
    this.group.gauge('silent', (): number => [...this.sessions.values()].filter(isSilent).length, {
      description: 'Connected workers that have missed three intervals',
      aggregate: 'sum',
    });
    this.lost = this.group.counter('lost', { description: 'Workers that ended without a last report' });
  }

  /** In milliseconds. */
  silenceOf(session: Session): number {
    return this.context.clock.now() - session.heardAt;
  }

  /** Gives the lowest free number, so that restarts make no new series, here or in a backend. */
  admit(hello: Hello, peer: Peer): Session {
    let number = 1;
    while (this.removers.has(`${number}`)) number++;
    const session = new Session(hello, peer, `${number}`, this.mirror, this.context.clock.now());
    const gauge = (name: string, read: () => number, options: MetricOptions): (() => void) => {
      const branch = this.mirror.claimFor(session.worker, STEPS, name);
      branch.group.gauge(name, read, options);
      return (): void => branch.release(name);
    };
    this.sessions.set(hello.session, session);
    this.removers.set(session.worker, [
      gauge('silence', (): number => this.silenceOf(session) / 1000, {
        description: 'Time since the worker was last heard from',
        unit: 's',
      }),
      gauge('pid', (): number => hello.pid, { description: 'The process id of the worker' }),
      gauge('thread', (): number => hello.thread, { description: 'The thread id of the worker, or 0' }),
    ]);
    return session;
  }

  dismiss(session: Session, wasLost: boolean): void {
    if (wasLost) this.lost.inc();
    this.sessions.delete(session.hello.session);
    for (const remove of this.removers.get(session.worker) ?? []) remove();
    this.removers.delete(session.worker);
  }

  close(): void {
    for (const session of this.sessions.values()) this.dismiss(session, false);
    this.group.close();
  }
}
