import type { Clock } from '@scopemetrics/core';

/** Has no record. */
export const IDLE = 0;
/** Runs the user's code. */
export const WORKING = 1;
/** Waits for the user's promise or callback. */
export const AWAITING = 2;
/** Waits for later stages. */
export const BLOCKED = 3;
export type State = typeof IDLE | typeof WORKING | typeof AWAITING | typeof BLOCKED;

/** Milliseconds up to `time`. The three add up to the timer's age. */
export interface Totals {
  readonly time: number;
  readonly busy: number;
  readonly backPressured: number;
  readonly idle: number;
}

/** How long the stages of one pipeline have held the thread. */
export interface ThreadUse {
  held: number;
}

// A record takes about three spells, so this times every one up to 10,000 records a second.
const SPELLS_PER_MS: number = 30;
const MOST_CREDIT: number = 3000;
const DEBT_PER_STRIDE: number = 1;
const LONGEST_STRIDE: number = 512;
// Anything longer between two readings in a row is a pause, not the cost of a reading.
const DEAREST_READING: number = 0.0003;
// How much of an overestimate is kept to make up for later underestimates.
const LONGEST_CARRY: number = 250;

/**
 * Splits a stage's time by state. Reading the clock costs as much as a whole record in a simple stage, so
 * readings are rationed: passing time earns credit, and each timed spell in one state spends some. While
 * there is credit every spell is timed. After that, one picked at random stands for those skipped.
 */
export class StateTimer {
  /** The clock's latest reading, which is never more than a stride old while records flow. */
  lastReading: number;
  thread: ThreadUse = { held: 0 };
  private readonly clock: Clock;
  private state: State = IDLE;
  /** Changes of state until the next one that needs the clock. */
  private countdown: number = 1;
  /** How many spells the present one stands for; 0 if it is not timed. */
  private weight: number = 0;
  /** Spells from the last timed one to the next. */
  private gap: number = 1;
  private credit: number = MOST_CREDIT;
  private readingCost: number = 0;
  private heldAtReading: number = 0;
  private busyOwed: number = 0;
  /** Since the last `read`. With sampling one spell may come out negative, but their sum is right. */
  private awaited: number = 0;
  private blockedOwed: number = 0;
  private totals: Totals;

  constructor(clock: Clock) {
    this.clock = clock;
    this.lastReading = clock.now();
    this.totals = { time: this.lastReading, busy: 0, backPressured: 0, idle: 0 };
  }

  enter(state: State): void {
    if (--this.countdown === 0) this.measure();
    this.state = state;
  }

  /** The totals so far. From here on the present spell is timed, so a stall shows even if it was skipped. */
  read(): Totals {
    const time = this.charge();
    this.weight = this.gap = this.countdown = 1;
    this.readingCost = 0;

    this.busyOwed += Math.max(0, this.awaited);
    this.awaited = 0;
    const { totals, busyOwed, blockedOwed } = this;
    const [elapsed, owed] = [time - totals.time, busyOwed + blockedOwed];
    const paid = owed > elapsed ? elapsed / owed : 1;
    const carried = paid < 1 ? Math.min(1 - paid, LONGEST_CARRY / owed) : 0;
    this.busyOwed *= carried;
    this.blockedOwed *= carried;
    this.totals = {
      time,
      busy: totals.busy + busyOwed * paid,
      backPressured: totals.backPressured + blockedOwed * paid,
      idle: totals.idle + Math.max(0, elapsed - owed),
    };
    return this.totals;
  }

  private measure(): void {
    this.charge();
    if (this.weight !== 0) {
      const stride = 1 + Math.max(0, -this.credit) / DEBT_PER_STRIDE;
      // Random, so that the sample cannot fall into step with a pattern in the records.
      this.gap = stride === 1 ? 1 : 1 + Math.floor(Math.random() * (2 * stride - 1));
      if (this.gap > 1) {
        this.weight = 0;
        this.countdown = this.gap - 1;
        return;
      }
    }
    this.weight = this.gap;
    this.countdown = 1;
    this.credit = Math.max(this.credit - 1, -LONGEST_STRIDE * DEBT_PER_STRIDE);
    this.readingCost = 0;
    if (this.weight === 1) return;
    // The skipped spells did not pay for a reading, so its cost is measured and taken off.
    const first = this.clock.now();
    this.lastReading = this.clock.now();
    this.readingCost = Math.min(this.lastReading - first, DEAREST_READING);
  }

  /** Books the time since the last reading, and returns the new one. */
  private charge(): number {
    const now = this.clock.now();
    const { state, weight, thread } = this;
    const elapsed = now - this.lastReading;
    this.credit = Math.min(MOST_CREDIT, this.credit + elapsed * SPELLS_PER_MS);
    if (weight !== 0 && state !== IDLE) {
      const spell = Math.max(0, elapsed - this.readingCost);
      if (state === BLOCKED) this.blockedOwed += spell * weight;
      else if (state === WORKING) {
        this.busyOwed += spell * weight;
        thread.held += spell * weight;
      } else {
        // A promise cannot settle while another stage holds the thread, and that is not this stage's doing.
        this.awaited += (spell - Math.max(0, thread.held - this.heldAtReading)) * weight;
      }
    }
    this.heldAtReading = thread.held;
    this.lastReading = now;
    return now;
  }
}
