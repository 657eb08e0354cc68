import {
  type Batch,
  Change,
  type DownMessage,
  demand,
  type Family,
  type Hello,
  type Place,
} from '../wire/messages.js';
import { readDefinition } from './definitions.js';
import type { Holding, Mirror } from './mirror.js';

/** The far end of a message: a process, or a thread of this one. */
export interface Peer {
  /** Names it in diagnostics. */
  readonly label: string;
  /** Never throws. */
  reply(message: DownMessage): void;
}

/** What the collector knows of one worker's reporter. */
export class Session {
  readonly hello: Hello;
  readonly peer: Peer;
  /** The value of the `worker` variable. */
  readonly worker: string;
  heardAt: number;
  /** The number of the last batch. */
  applied: number = 0;
  private readonly mirror: Mirror;
  private readonly definitions: Map<unknown, Place | Family> = new Map();
  private readonly holdings: Map<unknown, Holding> = new Map();

  constructor(hello: Hello, peer: Peer, worker: string, mirror: Mirror, now: number) {
    this.hello = hello;
    this.peer = peer;
    this.worker = worker;
    this.mirror = mirror;
    this.heardAt = now;
  }

  /** Applies a batch a step at a time, if it is the next. A bad change is refused and spoils no other. */
  *apply({ number, text }: Batch, refuse: (cause: unknown) => void): Generator<void> {
    if (number !== this.applied + 1) return;
    this.applied = number;
    let changes: unknown;
    try {
      changes = JSON.parse(text);
      demand(Array.isArray(changes), 'a list of changes');
    } catch (cause) {
      return refuse(cause);
    }
    for (const change of changes) {
      try {
        this.change(change);
      } catch (cause) {
        refuse(cause);
      }
      yield;
    }
  }

  /** Lets go of every series, a step at a time. */
  *end(): Generator<void> {
    for (const holding of this.holdings.values()) yield this.mirror.leave(holding, false);
  }

  private change(change: unknown): void {
    demand(Array.isArray(change) && Number.isInteger(change[1]), 'a change with an id');
    const [type, id, first, second] = change;
    if (type === Change.define) this.definitions.set(id, readDefinition(first));
    else if (type === Change.forget) this.definitions.delete(id);
    else if (type === Change.add) {
      const [place, family] = [this.definitions.get(first), this.definitions.get(second)];
      demand(place !== undefined && 'steps' in place, 'a known path');
      demand(family !== undefined && 'kind' in family, 'a known metric');
      demand(!this.holdings.has(id), 'a new series');
      this.holdings.set(id, this.mirror.join(this.worker, place, family));
    } else {
      const holding = this.holdings.get(id);
      demand(holding !== undefined, 'a known series');
      if (type === Change.update) holding.merged.update(holding, first, second);
      else {
        demand(type === Change.remove, 'a known type of change');
        this.holdings.delete(id);
        this.mirror.leave(holding, true);
      }
    }
  }
}
