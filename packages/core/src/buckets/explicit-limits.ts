import { operand, operandHighWord } from './bucket-index.js';

// Sixteen cells to each power of two.
const CELL_BITS: number = 16;
const MOST_CELLS: number = 2048;

/** Declared bucket limits, with a table that leads a value almost straight to its bucket. */
export class ExplicitLimits {
  readonly limits: readonly number[];
  private readonly edges: Float64Array;
  private readonly firstCell: number;
  private readonly firstCandidate: Int32Array;

  /** @param limits finite and rising */
  constructor(limits: readonly number[]) {
    this.limits = Object.freeze([...limits]);
    this.edges = Float64Array.from([...limits, Infinity]);
    const cellOf = (value: number): number => {
      operand[0] = value;
      return operandHighWord() >> CELL_BITS;
    };
    const cells = limits.filter((limit: number): boolean => limit > 0).map(cellOf);
    this.firstCell = cells[0] ?? 0;
    this.firstCandidate = new Int32Array(Math.min(MOST_CELLS, (cells.at(-1) ?? 0) - this.firstCell + 2));
    let passed = 0;
    for (let cell = 0; cell < this.firstCandidate.length; cell++) {
      while ((cells[passed] ?? Infinity) < this.firstCell + cell) passed++;
      this.firstCandidate[cell] = limits.length - cells.length + passed;
    }
  }

  /** The first bucket whose limit is at least the operand, which must be finite. */
  operandBucket(): number {
    const value = operand[0] as number;
    const { edges, firstCandidate } = this;
    const cell = (operandHighWord() >> CELL_BITS) - this.firstCell;
    let bucket = cell > 0 ? (firstCandidate[Math.min(cell, firstCandidate.length - 1)] as number) : 0;
    while (value > (edges[bucket] as number)) bucket++;
    return bucket;
  }
}
