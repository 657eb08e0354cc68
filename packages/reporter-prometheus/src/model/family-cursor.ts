import type { Metric } from '@scopemetrics/core';
import type { Family } from './family.js';

/**
 * Walks the series that a family has at the first step. A map's iterator would meet a series again if it left
 * and came back meanwhile, so the remaining keys are copied, but only if the family is about to change.
 */
export class FamilyCursor {
  /** The labels of the metric that `next` gave last. */
  key: string = '';
  private readonly family: Family;
  private keys: IterableIterator<string> | undefined = undefined;
  /** In step with `keys`, until those are a copy. */
  private metrics: Iterator<Metric, undefined> | undefined = undefined;

  constructor(family: Family) {
    this.family = family;
  }

  next(): Metric | undefined {
    const keys = this.keys ?? this.start();
    for (;;) {
      const { done, value } = keys.next();
      if (done) break;
      this.key = value;
      const metric =
        this.metrics === undefined ? this.family.table.metrics.get(value) : this.metrics.next().value;
      if (metric !== undefined) return metric;
    }
    this.release();
    return undefined;
  }

  detach(): void {
    this.keys = [...(this.keys ?? [])].values();
    this.metrics = undefined;
    this.release();
  }

  /** For a walk that is given up. */
  release(): void {
    this.family.cursors.delete(this);
  }

  private start(): IterableIterator<string> {
    this.keys = this.family.table.metrics.keys();
    this.metrics = this.family.table.metrics.values();
    this.family.cursors.add(this);
    return this.keys;
  }
}
