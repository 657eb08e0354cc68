import { Buffer } from 'node:buffer';
import type { Counter, MetricGroup } from '@scopemetrics/core';

/** Measures records. The stages of a pipeline share one, since what leaves one stage enters the next. */
export class Sizer {
  private lastText: string = '';
  private lastSize: number = 0;

  /** Bytes in a string (as UTF-8) or in binary data. Other records have no size. */
  sizeOf(record: unknown): number {
    if (typeof record !== 'string') return ArrayBuffer.isView(record) ? record.byteLength : 0;
    if (record !== this.lastText) {
      this.lastText = record;
      this.lastSize = Buffer.byteLength(record);
    }
    return this.lastSize;
  }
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

  count(size: number): void {
    this.records.inc();
    if (size !== 0) this.bytes.inc(size);
  }

  /** About how many records there are in a stream's buffer of this length. */
  recordsIn(length: number | undefined, isObjectMode: boolean): number {
    if (!length || isObjectMode) return length ?? 0;
    const bytes = this.bytes.getCount();
    return bytes === 0 ? 1 : Math.max(1, Math.round((length * this.records.getCount()) / bytes));
  }
}
