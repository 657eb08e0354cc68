import type { MetricRegistry, ReporterHandle } from '@scopemetrics/core';
import { contextOf, type GroupContext, messageOf, repeat, TimeSlicer } from '@scopemetrics/core/reporter';
import { type Batch, readUpMessage, type UpMessage } from '../wire/messages.js';
import { takePartingFile } from '../wire/parting-file.js';
import { Inbox } from './inbox.js';
import { Links, threadPeer } from './links.js';
import { Mirror, type MirrorSettings } from './mirror.js';
import { ownGaugeWatcher } from './own-gauges.js';
import { Roster } from './roster.js';
import type { Peer, Session } from './session.js';

/** In milliseconds. */
const SWEEP_INTERVAL: number = 10_000;
/** A thread whose end cannot be noticed counts as ended after this silence, or after ten of its intervals. */
const LONGEST_SILENCE: number = 60_000;

/** Takes workers' messages in order, and applies them to the mirror. */
export class Collector {
  readonly links: Links;
  private readonly context: GroupContext;
  private readonly mirror: Mirror;
  private readonly roster: Roster;
  private readonly inbox: Inbox;
  private readonly watcher: Promise<ReporterHandle | undefined>;
  private readonly onStop: () => void;
  private readonly onExit: () => void = (): void => {
    this.links.drain();
    this.inbox.work(undefined);
    this.stop();
  };
  private cancelSweep: () => void = (): void => {};
  private cancelOnClose: () => void = (): void => {};
  private isStopped: boolean = false;

  constructor(registry: MetricRegistry, settings: MirrorSettings, onStop: () => void) {
    this.context = contextOf(registry.root);
    this.onStop = onStop;
    this.mirror = new Mirror(this.context, settings);
    this.roster = new Roster(this.context, this.mirror);
    this.inbox = new Inbox((cause: unknown): void => this.refuse('a worker', cause));
    // It is refused only by a registry that is closing.
    this.watcher = registry
      .addReporter(ownGaugeWatcher(this.mirror), { name: 'collectWorkers', includes: ['*:*:gauge'] })
      .catch((): undefined => undefined);
    this.links = new Links({
      received: (message: unknown, peer: Peer | undefined): void =>
        this.inbox.push(this.handle(message, peer)),
      processEnded: (peer: Peer): void => this.ended((session: Session): boolean => session.peer === peer),
      threadEnded: (thread: number): void =>
        this.ended((session: Session): boolean => session.hello.thread === thread),
    });
    this.scheduleSweep();
    // First, so that a ParentReporter in this registry passes on what has arrived.
    process.prependListener('exit', this.onExit);
    this.cancelOnClose = this.context.onClose((): void => this.stop());
  }

  async settled(): Promise<void> {
    await this.links.catchUp();
    await this.inbox.done();
  }

  async close(): Promise<void> {
    await this.settled();
    this.stop();
    this.inbox.push(this.mirror.clear());
    await this.inbox.done();
    await (await this.watcher)?.remove();
  }

  private stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    for (const { peer } of this.roster.sessions.values()) peer.reply({ type: 'bye' });
    this.links.close();
    this.roster.close();
    this.cancelSweep();
    this.cancelOnClose();
    process.off('exit', this.onExit);
    this.onStop();
  }

  private *handle(given: unknown, from: Peer | undefined): Generator<void> {
    if (this.isStopped) return;
    let message: UpMessage;
    try {
      message = readUpMessage(given);
    } catch (cause) {
      return this.refuse(from?.label ?? 'a thread', cause);
    }
    let session = this.roster.sessions.get(message.session);
    if (message.type === 'hello')
      session ??= this.roster.admit(message, from ?? threadPeer(message.thread, message.session));
    if (session === undefined) {
      // A thread that was given up starts afresh. Anyone else began before the collector, and has been called.
      if (from === undefined && message.type === 'batch')
        threadPeer(0, message.session).reply({ type: 'bye', session: message.session });
      return;
    }
    session.heardAt = this.context.clock.now();
    if (message.type === 'end') return yield* this.retire(session, true);
    if (message.type === 'batch') yield* this.apply(session, message);
    session.peer.reply({ type: 'ack', session: message.session, number: session.applied });
  }

  private apply(session: Session, batch: Batch): Generator<void> {
    return session.apply(batch, (cause: unknown): void => this.refuse(session.peer.label, cause));
  }

  private ended(isGone: (session: Session) => boolean): void {
    this.inbox.push(this.retireAll(isGone));
    this.inbox.work(new TimeSlicer());
  }

  private *retireAll(isGone: (session: Session) => boolean): Generator<void> {
    for (const session of this.roster.sessions.values())
      if (isGone(session)) yield* this.retire(session, false);
  }

  private *retire(session: Session, saidSo: boolean): Generator<void> {
    let parting: Batch[] | undefined;
    try {
      if (session.hello.thread === 0) parting = takePartingFile(session.hello);
    } catch (cause) {
      const message = `could not read the last counts of ${session.peer.label}: ${messageOf(cause)}`;
      this.context.diagnose({ code: 'dropped', message, cause });
    }
    for (const batch of parting ?? []) yield* this.apply(session, batch);
    yield* session.end();
    this.roster.dismiss(session, !saidSo && parting === undefined);
  }

  private scheduleSweep(): void {
    const isGivenUp = (session: Session): boolean => {
      const { thread, interval } = session.hello;
      const isUnwatched = thread !== 0 && !this.links.watches(thread);
      return isUnwatched && this.roster.silenceOf(session) > Math.max(LONGEST_SILENCE, 10 * interval);
    };
    this.cancelSweep = repeat(this.context.clock, SWEEP_INTERVAL, (): void => {
      this.inbox.push(this.retireAll(isGivenUp));
      this.inbox.push(this.mirror.trim());
    });
  }

  private refuse(sender: string, cause: unknown): void {
    const message = `dropped a malformed message from ${sender}: ${messageOf(cause)}`;
    this.context.diagnose({ code: 'malformed-message', message, cause });
  }
}
