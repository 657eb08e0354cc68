import { Buffer } from 'node:buffer';
import type { MetricGroup } from '@scopemetrics/core';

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
  // Plain fields behind custom counters, which spare each record the checks of `inc`.
  records: number = 0;
  private bytes: number = 0;

  constructor(group: MetricGroup, side: 'In' | 'Out') {
    const verb = side === 'In' ? 'taken in' : 'passed on';
    const add = (noun: string, getCount: () => number): void => {
      const counter = group.counter(
        `num${noun}${side}`,
        { getCount, monotonic: true },
        { description: `${noun} ${verb}` },
      );
      group.meter(`num${noun}${side}PerSecond`, counter, { description: `${noun} ${verb}` });
    };
    add('Records', (): number => this.records);
    add('Bytes', (): number => this.bytes);
  }

  count(size: number): void {
    this.records++;
    this.bytes += size;
  }

  /** About how many records there are in a stream's buffer of this length. */
  recordsIn(length: number | undefined, isObjectMode: boolean): number {
    if (!length || isObjectMode) return length ?? 0;
    const { records, bytes } = this;
    return bytes === 0 ? 1 : Math.max(1, Math.round((length * records) / bytes));
  }
}
