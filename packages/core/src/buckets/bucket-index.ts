/** 32 buckets to each power of two, which puts any value within 1.09% of its bucket's middle. */
export const FINEST_SCALE: number = 5;
/** Buckets for one sign. At the finest scale they span 9.6 decades. */
export const MOST_BUCKETS: number = 1024;
/** Smaller magnitudes have no exponent bits to read, and share this one's bucket. */
export const SMALLEST_NORMAL: number = 2 ** -1022;

const double: Float64Array = new Float64Array(1);
const words: Int32Array = new Int32Array(double.buffer);
const HIGH: number = new Int32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;
const LOW: number = 1 - HIGH;

/** The sign, exponent and first 20 mantissa bits. Ordered like the values, for positive ones. */
export function highWord(value: number): number {
  double[0] = value;
  return words[HIGH] as number;
}

// The first six mantissa bits pick one of 64 cells, each narrower than a bucket. For each cell these
// hold the first boundary at or after its start: its number, and its mantissa in two words.
const boundaryNumber: Int32Array = new Int32Array(64);
const boundaryHigh: Int32Array = new Int32Array(64);
const boundaryLow: Uint32Array = new Uint32Array(64);
for (let cell = 0, boundary = 0; cell < 64; cell++) {
  while (2 ** (boundary / 32) < 1 + cell / 64) boundary++;
  boundaryNumber[cell] = boundary;
  boundaryHigh[cell] = highWord(2 ** (boundary / 32)) - highWord(1);
  double[0] = 2 ** (boundary / 32);
  boundaryLow[cell] = words[LOW] as number;
}

/** The bucket of a positive, normal value at the finest scale. Reads its bits: `Math.log` is slower, and inexact. */
export function bucketIndex(value: number): number {
  double[0] = value;
  const high = words[HIGH] as number;
  const cell = (high >>> 14) & 63;
  const distance = (boundaryHigh[cell] as number) - (high & 0xfffff);
  const below = (((high >>> 20) - 1023) << 5) + (boundaryNumber[cell] as number) - 1;
  if (distance !== 0) return below + (distance >>> 31);
  return (words[LOW] as number) >>> 0 > (boundaryLow[cell] as number) ? below + 1 : below;
}

/** The exclusive lower edge of a bucket. */
export function lowerEdge(index: number, scale: number): number {
  return 2 ** (index * 2 ** -scale);
}

/** How many times neighbours must be paired up until the indexes from `first` to `last` fit in `most` buckets. */
export function halvingsToFit(first: number, last: number, most: number): number {
  let halvings = 0;
  while ((last >> halvings) - (first >> halvings) >= most) halvings++;
  return halvings;
}
