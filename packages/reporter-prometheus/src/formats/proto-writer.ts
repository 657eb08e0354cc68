// The few protobuf wire types that the exposition needs. A library would encode a family in one go.

const VARINT: number = 0;
const FIXED64: number = 1;
const DELIMITED: number = 2;
const LONGEST_VARINT: number = 10;

function varintLength(value: number): number {
  let length = 1;
  for (let rest = value; rest >= 128; rest = Math.floor(rest / 128)) length++;
  return length;
}

/** Writes fields into a buffer that grows. */
export class ProtoWriter {
  length: number = 0;
  private buffer: Buffer = Buffer.allocUnsafe(1024);

  /** A bare varint. Anything but a whole number that is not negative is brought to the nearest one. */
  varint(value: number): void {
    this.reserve(LONGEST_VARINT);
    this.length = this.varintAt(this.length, value > 0 ? Math.min(Math.round(value), 2 ** 63) : 0);
  }

  unsigned(field: number, value: number): void {
    this.varint(field * 8 + VARINT);
    this.varint(value);
  }

  /** A `sint32` or `sint64`. */
  signed(field: number, value: number): void {
    this.unsigned(field, value < 0 ? -2 * value - 1 : 2 * value);
  }

  double(field: number, value: number): void {
    this.varint(field * 8 + FIXED64);
    this.reserve(8);
    this.length = this.buffer.writeDoubleLE(value, this.length);
  }

  string(field: number, text: string): void {
    const start = this.open(field);
    this.reserve(text.length * 3);
    // Most text is short ASCII, for which a loop beats the call into native code.
    let index = 0;
    for (; index < text.length && text.charCodeAt(index) < 128; index++) {
      this.buffer[this.length++] = text.charCodeAt(index);
    }
    if (index < text.length) this.length += this.buffer.write(text.slice(index), this.length);
    this.close(start);
  }

  /** Begins a nested message. Pass the result to `close`. */
  open(field: number): number {
    this.varint(field * 8 + DELIMITED);
    this.varint(0);
    return this.length;
  }

  close(start: number): void {
    const size = this.length - start;
    const extra = varintLength(size) - 1;
    if (extra > 0) {
      this.reserve(extra);
      this.buffer.copyWithin(start + extra, start, this.length);
      this.length += extra;
    }
    this.varintAt(start - 1, size);
  }

  /** A copy of what was written. The writer starts again. */
  take(): Uint8Array {
    const bytes = Buffer.from(this.buffer.subarray(0, this.length));
    this.length = 0;
    return bytes;
  }

  private varintAt(start: number, value: number): number {
    let position = start;
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.buffer[position++] = (rest % 128) + 128;
    this.buffer[position] = rest;
    return position + 1;
  }

  private reserve(bytes: number): void {
    if (this.length + bytes <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + bytes));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}
