import type { ChildProcess } from 'node:child_process';
import type { Cluster, Worker as ClusterWorker } from 'node:cluster';
import { threadId, type Worker } from 'node:worker_threads';
import { type DownMessage, envelop, isOurs } from '../wire/messages.js';
import { type Mailbox, openMailbox, post, setCollecting } from '../wire/thread-post.js';
import type { Peer } from './session.js';

export interface LinkListener {
  /** `peer` is absent for a thread, which names itself in its message. */
  received(message: unknown, peer: Peer | undefined): void;
  /** All that it sent has been received. */
  processEnded(peer: Peer): void;
  threadEnded(thread: number): void;
}

export function threadPeer(thread: number, session: string): Peer {
  return {
    label: `thread ${thread}`,
    reply: (message: DownMessage): void => post(`session:${session}`, message),
  };
}

/** Finds workers, and listens for their messages and their ends. Keeps nothing alive. */
export class Links {
  // Loaded on demand, because some application servers cannot load it at all.
  private readonly cluster: Cluster = process.getBuiltinModule('node:cluster') as unknown as Cluster;
  private readonly listener: LinkListener;
  private readonly mailbox: Mailbox;
  private readonly processes: Map<ChildProcess, () => void> = new Map();
  private readonly threads: Map<number, () => void> = new Map();
  /** Processes that have exited, until their channels have been read to the end. */
  private readonly ending: Set<Promise<void>> = new Set();
  private readonly onFork: (worker: ClusterWorker) => void;
  private readonly onThread: (worker: Worker) => void;

  constructor(listener: LinkListener) {
    this.listener = listener;
    this.onFork = (worker: ClusterWorker): void => this.addProcess(worker.process);
    this.onThread = (worker: Worker): void => this.addThread(worker);
    this.mailbox = openMailbox(`collector:${threadId}`, (message: unknown): void =>
      listener.received(message, undefined),
    );
    setCollecting(true);
    process.on('worker', this.onThread);
    post(`reporters:${threadId}`, { type: 'call' });
    const { cluster } = this;
    if (!cluster.isPrimary) return;
    cluster.on('fork', this.onFork);
    for (const worker of Object.values(cluster.workers ?? {})) if (worker) this.onFork(worker);
  }

  addProcess(child: ChildProcess): void {
    const hasExited = child.exitCode !== null || child.signalCode !== null;
    if (this.processes.has(child) || hasExited || child.pid === undefined) return;
    const peer: Peer = {
      label: `process ${child.pid}`,
      reply(message: DownMessage): void {
        // With a callback, a failed write raises no 'error' event.
        if (child.connected) child.send(envelop(message), (): void => {});
      },
    };
    let settle = (): void => {};
    const onMessage = (message: unknown): void => {
      if (isOurs(message)) this.listener.received(message, peer);
    };
    const onEnd = (): void => {
      unlink();
      this.listener.processEnded(peer);
    };
    const onExit = (): void => {
      if (!child.connected) {
        onEnd();
        return;
      }
      child.once('disconnect', onEnd).once('close', onEnd);
      const ending = new Promise<void>((resolve: () => void): void => {
        settle = (): void => {
          this.ending.delete(ending);
          resolve();
        };
      });
      this.ending.add(ending);
    };
    const unlink = (): void => {
      child
        .off('internalMessage', onMessage)
        .off('exit', onExit)
        .off('disconnect', onEnd)
        .off('close', onEnd);
      this.processes.delete(child);
      settle();
    };
    // First, so that the application's listeners find the last counts on their way.
    child.on('internalMessage', onMessage).prependListener('exit', onExit);
    this.processes.set(child, unlink);
    peer.reply({ type: 'call' });
  }

  addThread(worker: Worker): void {
    const thread = worker.threadId;
    if (thread < 0 || this.threads.has(thread)) return;
    const onExit = (): void => {
      this.threads.delete(thread);
      this.mailbox.drain();
      this.listener.threadEnded(thread);
    };
    worker.prependOnceListener('exit', onExit);
    this.threads.set(thread, (): void => void worker.off('exit', onExit));
  }

  /** Whether the end of this thread will be noticed. */
  watches(thread: number): boolean {
    return this.threads.has(thread);
  }

  /** Takes in what threads have sent. */
  drain(): void {
    this.mailbox.drain();
  }

  /** Takes in what threads have sent, and all that exited processes have. */
  async catchUp(): Promise<void> {
    await Promise.all(this.ending);
    this.drain();
  }

  /** Stops listening. */
  close(): void {
    this.mailbox.close();
    setCollecting(false);
    process.off('worker', this.onThread);
    this.cluster.off('fork', this.onFork);
    for (const unlink of this.threads.values()) unlink();
    for (const unlink of this.processes.values()) unlink();
    this.threads.clear();
  }
}
