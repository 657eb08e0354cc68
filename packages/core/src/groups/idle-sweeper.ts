import type { Clock } from '../support/clock.js';
import type { Group } from './group.js';
import type { Slot } from './label-table.js';
import { allSeries } from './series-list.js';

const SWEEPS_PER_TIMEOUT: number = 64;
const SHORTEST_PERIOD: number = 5;
// A sweep goes on in a later turn of the event loop after this much work; passing a slot by counts 1.
const WORK_PER_TURN: number = 50_000;
const WORK_TO_INSPECT: number = 100;

interface Watch {
  timeout: number;
  idleSince: number;
  activity: number;
}

function activityOf(top: Group): number {
  let activity = 0;
  for (const group of top.walk()) {
    // Weighted by position, so that one counter's rise and another's fall do not cancel.
    for (const series of allSeries(group.series)) activity = activity * 1.0001 + series.activity();
  }
  return activity;
}

/** Closes labeled groups that are neither looked up nor written to. Recording does no work for it. */
export class IdleSweeper {
  private readonly clock: Clock;
  private readonly watches: Map<Slot, Watch> = new Map();
  private period: number = Infinity;
  private cancel: (() => void) | undefined = undefined;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  watch(slot: Slot, timeout: number): void {
    this.watches.set(slot, { timeout, idleSince: 0, activity: 0 });
    const period = Math.max(SHORTEST_PERIOD, timeout / SWEEPS_PER_TIMEOUT);
    if (period >= this.period) return;
    this.period = period;
    this.sweepAfter(period);
  }

  extend(slot: Slot, timeout: number): void {
    const watch = this.watches.get(slot);
    if (watch !== undefined) watch.timeout = Math.max(watch.timeout, timeout);
  }

  unwatch(slot: Slot): void {
    if (!this.watches.delete(slot) || this.watches.size > 0) return;
    this.cancel?.();
    this.period = Infinity;
  }

  private sweepAfter(delay: number, rest?: MapIterator<[Slot, Watch]>): void {
    this.cancel?.();
    this.cancel = this.clock.setTimeout((): void => this.sweep(rest ?? this.watches.entries()), delay);
  }

  private sweep(entries: MapIterator<[Slot, Watch]>): void {
    const now = this.clock.now();
    let work = 0;
    for (let next = entries.next(); !next.done; next = entries.next()) {
      const [slot, watch] = next.value;
      const isDue = slot.touched || now - watch.idleSince >= watch.timeout;
      if (isDue) this.inspect(slot, watch, now);
      work += isDue ? WORK_TO_INSPECT : 1;
      if (work >= WORK_PER_TURN && this.watches.size > 0) {
        this.sweepAfter(0, entries);
        return;
      }
    }
    if (this.watches.size > 0) this.sweepAfter(this.period);
  }

  private inspect(slot: Slot, watch: Watch, now: number): void {
    const activity = activityOf(slot.group);
    if (!slot.touched && Object.is(activity, watch.activity)) slot.group.close();
    slot.touched = false;
    watch.idleSince = now;
    watch.activity = activity;
  }
}
