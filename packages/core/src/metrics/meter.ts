import type { CustomCounter, Meter } from '../api/metrics.js';
import { hasMethods } from '../support/options.js';
import type { Ticker } from '../support/ticker.js';
import { guardedNumber } from './custom.js';
import type { Family, Series } from './family.js';
import { METER_TICK } from './moving-meter.js';

// A meter made just before a tick would turn one event into a huge rate.
const SHORTEST_COVER: number = 1000;

/** Events per second over a span, from readings of its count at each tick. */
export class MeterMetric implements Meter, Series {
  family: Family;
  private count: number = 0;
  private readonly ticker: Ticker;
  private readonly ticksInSpan: number;
  private epoch: number;
  /** Pairs of time and count, oldest first. */
  private readonly readings: number[];

  constructor(family: Family, spanSeconds: number, initialCount: number = 0) {
    this.family = family;
    this.ticker = family.hub.ticker(METER_TICK);
    this.epoch = this.ticker.epoch;
    this.ticksInSpan = Math.max(1, Math.floor((spanSeconds * 1000) / METER_TICK));
    this.readings = [family.hub.clock.now(), initialCount];
  }

  get kind(): 'meter' {
    return 'meter';
  }

  markEvent(n: number = 1): void {
    if (typeof n === 'number' && n >= 0 && n < Infinity) {
      if (this.epoch !== this.ticker.epoch) this.catchUp();
      this.count += n;
      return;
    }
    const salvaged = this.family.salvage(
      typeof n === 'bigint' && n < 0n ? Number(n) : n,
      'a finite number, 0 or more',
    );
    if (salvaged !== undefined) this.markEvent(salvaged);
  }

  getCount(): number {
    return this.count;
  }

  getRate(): number {
    this.catchUp();
    const { readings } = this;
    const covered = (readings.at(-2) as number) - (readings[0] as number);
    return covered < SHORTEST_COVER
      ? 0
      : (((readings.at(-1) as number) - (readings[1] as number)) * 1000) / covered;
  }

  activity(): number {
    return this.count;
  }

  /** Writes down the ticks since the last event, through which the count stood still. */
  protected catchUp(): void {
    const missed = Math.min(this.ticker.epoch - this.epoch, this.ticksInSpan + 1);
    if (missed === 0) return;
    this.epoch = this.ticker.epoch;
    const { readings } = this;
    const count = this.getCount();
    for (let age = missed - 1; age >= 0; age--) readings.push(this.ticker.time - age * METER_TICK, count);
    while (readings.length > 2 * (this.ticksInSpan + 1)) readings.shift();
  }
}

/** A meter whose count is a counter's. It cannot see the increments, so it reads on every tick. */
export class MeterView extends MeterMetric {
  private readonly counter: CustomCounter;
  private readonly onTick: () => void = (): void => this.catchUp();
  private lastReading: number;
  /** The counter's decreases so far. They are not events, and a meter's count never falls. */
  private decreases: number = 0;

  constructor(family: Family, spanSeconds: number, counter: CustomCounter) {
    const initialCount = guardedNumber(family, counter, 'getCount') ?? 0;
    super(family, spanSeconds, Math.max(0, initialCount));
    this.counter = counter;
    this.lastReading = initialCount;
    this.decreases = Math.max(0, -initialCount);
  }

  override markEvent(n: number = 1): void {
    if (hasMethods(this.counter, 'inc') && Number.isFinite(n) && n >= 0) {
      (this.counter as CustomCounter & { inc(n: number): void }).inc(n);
    } else
      this.family.salvage(
        typeof n === 'bigint' ? Number(n) : n,
        'a finite number, 0 or more, and a counter that has inc',
      );
  }

  override getCount(): number {
    const reading = guardedNumber(this.family, this.counter, 'getCount') ?? this.lastReading;
    this.decreases += Math.max(0, this.lastReading - reading);
    this.lastReading = reading;
    return reading + this.decreases;
  }

  begin(): void {
    this.family.hub.ticker(METER_TICK).listeners.add(this.onTick);
  }

  end(): void {
    this.family.hub.ticker(METER_TICK).listeners.delete(this.onTick);
  }
}
