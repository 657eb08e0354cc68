import type { Counter, Exemplar } from '../api/metrics.js';
import { takeExemplar } from './exemplars.js';
import type { Family, Series } from './family.js';

export class CounterMetric implements Counter, Series {
  family: Family;
  private count: number = 0;

  constructor(family: Family) {
    this.family = family;
  }

  get kind(): Counter['kind'] {
    return this.family.kind as Counter['kind'];
  }

  inc(n: number = 1): void {
    if (typeof n === 'number' && n >= 0 && n < Infinity) this.count += n;
    else this.change(n, 1);
  }

  dec(n: number = 1): void {
    this.change(n, -1);
  }

  getCount(): number {
    return this.count;
  }

  activity(): number {
    return this.count;
  }

  private change(n: number, sign: number): void {
    const amount = Number.isFinite(n) ? n : this.family.salvage(n);
    if (amount === undefined || amount === 0) return;
    // Reporters take the counter's last value before it falls.
    if (amount * sign < 0 && this.family.kind === 'counter') this.family.hub.demote(this.family);
    this.count += amount * sign;
  }
}

/** A class of its own, so that registries without an exemplar source pay nothing. */
export class ExemplarCounter extends CounterMetric {
  private exemplar: Exemplar | undefined = undefined;

  override inc(n: number = 1): void {
    super.inc(n);
    if (Number.isFinite(n) && n > 0) this.exemplar = takeExemplar(this.family, n) ?? this.exemplar;
  }

  getExemplars(): readonly Exemplar[] {
    return this.exemplar === undefined ? [] : [this.exemplar];
  }
}
