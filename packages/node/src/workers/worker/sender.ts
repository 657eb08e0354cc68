import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';
import type { ReporterContext } from '@scopemetrics/core';
import { messageOf, TimeSlicer } from '@scopemetrics/core/reporter';
import type { Batch, DownMessage, Hello } from '../wire/messages.js';
import { writePartingFile } from '../wire/parting-file.js';
import type { ChangeLog, Changes } from './change-log.js';
import { openUplink, type Uplink } from './uplink.js';

/** Batches on their way to a collector that answers. While it is blocked, changes add up in the metrics. */
const WINDOW: number = 2;
/** No new pass starts while this many wait for a collector that has not answered yet. */
const MOST_UNANSWERED: number = 64;
/** In characters: what an IPC channel takes at once on every system. */
const SURE_TO_FIT: number = 4000;
/** In milliseconds. A listener for the end of the channel would keep the process alive. */
const CHANNEL_CHECK: number = 50;
const NO_CHANGES: Changes = { text: '[]', isEmpty: true, commit(): void {} };

/** `hopeful` has had no answer yet, and sends all the same: a short-lived worker cannot wait for one. */
type State = 'hopeful' | 'linked' | 'dismissed' | 'finished';

/** Gets a worker's changes to the collector exactly once: batches are numbered, and kept until acknowledged. */
export class Sender {
  private readonly context: ReporterContext;
  private readonly log: ChangeLog;
  private readonly interval: number;
  private state: State = 'hopeful';
  private hopefulSince: number;
  /** A flush has found that nobody answers. */
  private isUnheard: boolean = false;
  private hello: Hello;
  private uplink: Uplink;
  private unacknowledged: (Batch & Changes)[] = [];
  private lastNumber: number = 0;
  private passing: Promise<void> | undefined = undefined;
  private readonly waiters: Set<() => void> = new Set();

  constructor(context: ReporterContext, log: ChangeLog, interval: number) {
    this.context = context;
    this.log = log;
    this.interval = interval;
    this.hopefulSince = context.clock.now();
    [this.hello, this.uplink] = this.newSession();
    this.uplink.send(this.hello);
  }

  /** Sends what has changed, or a sign of life, unless the collector is behind. */
  tick(): void {
    this.uplink.poll();
    if (this.passing !== undefined || this.unacknowledged.length > 0) return;
    this.pass().catch((cause: unknown): void =>
      this.context.diagnose({ code: 'reporter-failed', message: messageOf(cause), cause }),
    );
  }

  /** Sends all that has changed, and waits until the collector has applied it. */
  async flush(signal: AbortSignal): Promise<void> {
    this.uplink.poll();
    const isSettled = (): boolean => this.state !== 'linked' || this.unacknowledged.length === 0;
    let session: Hello;
    do {
      await this.demandAnswer();
      await this.until((): boolean => this.passing === undefined && isSettled(), signal);
      if (!this.canSend()) return;
      // A tick may have come in between.
      if (this.passing !== undefined) return this.flush(signal);
      session = this.hello;
      await this.pass(signal);
      await this.until((): boolean => isSettled() && !this.uplink.isWriting(), signal);
    } while (session !== this.hello);
  }

  /** Hands over all that is left, without the event loop. */
  finish(totalsOnly: boolean): void {
    this.uplink.poll();
    const { state, uplink, hello } = this;
    const isExpected = state === 'linked' || (state === 'hopeful' && !this.isUnheard);
    this.state = 'finished';
    this.wake();
    uplink.close();
    if (state === 'dismissed' || state === 'finished') return;
    for (const batch of this.unacknowledged) batch.commit();
    const last = [...this.log.read(undefined, totalsOnly)]
      .filter((changes: Changes): boolean => !changes.isEmpty)
      .map((changes: Changes): Batch => this.keep(changes));
    const length = this.unacknowledged.reduce((sum: number, { text }): number => sum + text.length, 0);
    // Nobody would delete a file if there is no collector, so a hopeful process writes one only when it must.
    const isAtRisk = !uplink.isOpen() || length > (state === 'linked' ? 0 : SURE_TO_FIT);
    const isFiled = isExpected && isAtRisk && uplink.canUseFile() && this.file();
    if (!isFiled || state === 'hopeful') for (const batch of last) this.send(batch);
    uplink.send({ type: 'end', session: hello.session });
  }

  private file(): boolean {
    try {
      writePartingFile(this.hello, this.unacknowledged);
      return true;
    } catch (cause) {
      // The channel may still take them.
      if (this.uplink.isOpen()) return false;
      const message = `the last counts are lost, because the channel is closed and ${messageOf(cause)}`;
      this.context.diagnose({ code: 'dropped', message, cause });
      return false;
    }
  }

  private pass(signal?: AbortSignal): Promise<void> {
    this.passing = this.sendChanges(signal).finally((): void => {
      this.passing = undefined;
      this.wake();
    });
    return this.passing;
  }

  private async sendChanges(signal: AbortSignal | undefined): Promise<void> {
    if (!this.canSend()) return;
    const { hello, lastNumber } = this;
    const isCurrent = (): boolean => this.hello === hello && this.canSend();
    const hasRoom = (): boolean => this.state !== 'linked' || this.unacknowledged.length < WINDOW;
    for (const batch of this.unacknowledged) batch.commit();
    const slicer = new TimeSlicer(signal);
    for (const changes of this.log.read(slicer, false)) {
      if (!changes.isEmpty) this.send(this.keep(changes));
      else changes.commit();
      await slicer.pause();
      await this.until(hasRoom, signal);
      if (!isCurrent()) return;
    }
    if (this.lastNumber === lastNumber && this.state === 'linked') this.send(this.keep(NO_CHANGES));
  }

  private keep(changes: Changes): Batch {
    const batch = { ...changes, number: ++this.lastNumber };
    this.unacknowledged.push(batch);
    return batch;
  }

  private send({ number, text }: Batch): void {
    this.uplink.send({ type: 'batch', session: this.hello.session, number, text });
  }

  private receive(message: DownMessage): void {
    const { session } = this.hello;
    if (message.type === 'call') this.answerCall();
    else if (message.type === 'ack' && message.session === session) {
      this.state = 'linked';
      while ((this.unacknowledged[0]?.number ?? Infinity) <= message.number)
        this.unacknowledged.shift()?.commit();
    } else if (
      message.type === 'bye' &&
      this.state === 'linked' &&
      (message.session ?? session) === session
    ) {
      // What was not acknowledged was not applied, so the next session reads it again.
      this.uplink.close();
      [this.hello, this.uplink] = this.newSession();
      [this.state, this.unacknowledged, this.lastNumber] = ['dismissed', [], 0];
      this.log.restart();
      if (message.session !== undefined) this.answerCall();
    }
    this.wake();
  }

  private answerCall(): void {
    if (this.state === 'linked') return;
    this.state = 'hopeful';
    this.isUnheard = false;
    this.hopefulSince = this.context.clock.now();
    this.uplink.send(this.hello);
    for (const batch of this.unacknowledged) this.send(batch);
  }

  private newSession(): [Hello, Uplink] {
    const session = randomUUID();
    const { interval } = this;
    return [
      { type: 'hello', session, interval, pid: process.pid, thread: threadId, folder: tmpdir() },
      openUplink(
        session,
        (message: DownMessage): void => this.receive(message),
        (): void => this.wake(),
      ),
    ];
  }

  private canSend(): boolean {
    return (this.state === 'hopeful' || this.state === 'linked') && this.uplink.isOpen();
  }

  /** Fails once a collector should have answered, or too much is waiting for one. */
  private async demandAnswer(): Promise<void> {
    const { clock, timeout } = this.context;
    const isLate = (): boolean => clock.now() - this.hopefulSince >= timeout;
    const isOverdue = (): boolean =>
      this.state === 'hopeful' &&
      this.uplink.isOpen() &&
      (isLate() || this.unacknowledged.length >= MOST_UNANSWERED);
    // A worker that has been busy has not read its channel. Two turns have a read between them.
    for (let turn = 0; turn < 2 && isOverdue(); turn++) await nextTurn();
    if (!isOverdue()) return;
    this.isUnheard = isLate();
    throw new Error('the parent has not answered; call collectWorkers there, and add this process to it');
  }

  /** Waits for a condition, or until there is nobody to send to. */
  private async until(isMet: () => boolean, signal: AbortSignal | undefined): Promise<void> {
    while (!isMet() && this.canSend()) {
      signal?.throwIfAborted();
      await new Promise<void>((resolve: () => void): void => {
        const wake = (): void => {
          clearTimeout(timer);
          this.waiters.delete(wake);
          resolve();
        };
        const timer = setTimeout(wake, CHANNEL_CHECK).unref();
        this.waiters.add(wake);
      });
    }
  }

  private wake(): void {
    for (const wake of this.waiters) wake();
  }
}
