import { Buffer } from 'node:buffer';
import type { Counter, MetricGroup } from '@scopemetrics/core';

/** Bytes in a string (as UTF-8) or in binary data. Other records have no size. */
export function sizeOf(record: unknown): number {
  if (typeof record === 'string') return Buffer.byteLength(record);
  return typeof record === 'object' && ArrayBuffer.isView(record) ? record.byteLength : 0;
}

/** The records and bytes that pass one side of a stage. */
export class Traffic {
  readonly records: Counter;
  private readonly bytes: Counter;

  constructor(group: MetricGroup, side: 'In' | 'Out') {
    const verb = side === 'In' ? 'taken in' : 'passed on';
    const add = (noun: string): Counter => {
      const counter = group.counter(`num${noun}${side}`, { description: `${noun} ${verb}` });
      group.meter(`num${noun}${side}PerSecond`, counter, { description: `${noun} ${verb}` });
      return counter;
    };
    this.records = add('Records');
    this.bytes = add('Bytes');
  }

  count(record: unknown): void {
    this.records.inc();
    const size = sizeOf(record);
    if (size !== 0) this.bytes.inc(size);
  }

  /** About how many records there are in a stream's buffer of this length. */
  recordsIn(length: number | undefined, isObjectMode: boolean): number {
    if (!length || isObjectMode) return length ?? 0;
    const bytes = this.bytes.getCount();
    return bytes === 0 ? 1 : Math.max(1, Math.round((length * this.records.getCount()) / bytes));
  }
}
