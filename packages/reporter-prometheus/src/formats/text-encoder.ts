// prom-client's own encoder builds one string in one go, which blocks the event loop for the whole scrape.
import type { Exemplar } from '@scopemetrics/core';
import { escapeText, formatLabels } from '../model/label-text.js';
import type { Header } from '../model/naming.js';
import {
  CHUNK_SIZE,
  type Chunk,
  type Compound,
  type Encoder,
  exemplarLabels,
  formatNumber,
  formatQuantile,
} from './encoder.js';

function exemplarText(exemplar: Exemplar | undefined): string {
  const labels = exemplar && exemplarLabels(exemplar);
  if (exemplar === undefined || labels === undefined) return '';
  return ` # {${formatLabels(labels)}} ${formatNumber(exemplar.value)} ${exemplar.time / 1000}`;
}

/** The classic text format. */
export class TextEncoder implements Encoder {
  takesExemplars: boolean = false;
  protected text: string = '';
  private pendingHeader: string = '';
  private name: string = '';
  private opening: string = '';
  private isHistogram: boolean = false;
  private bounds: readonly number[] | undefined = undefined;
  /** For each bound, and last for `+Inf`, its label and the end of the braces. */
  private boundLabels: readonly string[] = [];

  get isFull(): boolean {
    return this.text.length >= CHUNK_SIZE;
  }

  beginFamily(header: Header): void {
    this.pendingHeader = this.headerText(header);
    this.name = header.name;
    this.isHistogram = header.type === 'histogram';
    this.opening = [header.name, this.isHistogram ? '_bucket{' : '{'].join('');
    this.bounds = undefined;
  }

  scalar(labels: string, value: number, exemplar: Exemplar | undefined): void {
    if (this.pendingHeader !== '') this.writeHeader();
    const ending = exemplar !== undefined && this.takesExemplars ? `${exemplarText(exemplar)}\n` : '\n';
    // Short strings are copied when joined, so the value's part is one piece to flatten later and not three.
    if (labels === '') this.text += `${this.name} ${formatNumber(value)}${ending}`;
    else this.text = this.text + this.opening + labels + `} ${formatNumber(value)}${ending}`;
  }

  compound(labels: string, { count, sum, bounds, values, exemplars }: Compound): void {
    if (this.pendingHeader !== '') this.writeHeader();
    if (bounds !== this.bounds) this.useBounds(bounds);
    const opening = labels === '' ? this.opening : [this.opening, labels, ','].join('');
    let text = '';
    for (let index = 0; index < this.boundLabels.length; index++) {
      const exemplar = exemplars && this.takesExemplars ? exemplarText(exemplars[index]) : '';
      text += `${opening}${this.boundLabels[index]}${`${formatNumber(values[index] ?? count)}${exemplar}\n`}`;
    }
    const braces = labels === '' ? '' : `{${labels}}`;
    if (sum !== undefined) text += `${this.name}_sum${braces} ${formatNumber(sum)}\n`;
    this.text += `${text}${this.name}_count${braces} ${formatNumber(count)}\n`;
  }

  endFamily(): void {}

  take(): Chunk[] {
    const { text } = this;
    this.text = '';
    return text === '' ? [] : [text];
  }

  finish(): void {}

  protected headerText({ name, type, help }: Header): string {
    const escaped = help.toWellFormed().replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
    return `# HELP ${name} ${escaped}\n# TYPE ${name} ${type}\n`;
  }

  private writeHeader(): void {
    this.text += this.pendingHeader;
    this.pendingHeader = '';
  }

  private useBounds(bounds: readonly number[]): void {
    this.bounds = bounds;
    this.boundLabels = this.isHistogram
      ? [...bounds, Infinity].map((limit: number): string => `le="${formatNumber(limit)}"} `)
      : bounds.map((quantile: number): string => `quantile="${formatQuantile(quantile)}"} `);
  }
}

/** OpenMetrics 1.0, with the same sample names and labels as the classic format. */
export class OpenMetricsEncoder extends TextEncoder {
  private readonly isTaken: (name: string) => boolean;

  /** @param isTaken whether a family of this exposition has that name */
  constructor(isTaken: (name: string) => boolean) {
    super();
    this.isTaken = isTaken;
  }

  override finish(): void {
    this.text += '# EOF\n';
  }

  protected override headerText(header: Header): string {
    let name = header.name;
    let type: string = header.type === 'untyped' ? 'unknown' : header.type;
    if (type === 'counter') {
      // Here a counter's family is named without `_total`. Where it cannot be, the samples keep their name.
      const stem = name.replace(/(?<=.)_total$/, '');
      if (stem === name || this.isTaken(stem)) type = 'unknown';
      else name = stem;
    }
    this.takesExemplars = type === 'counter' || type === 'histogram';
    const unit = header.unit && name.endsWith(`_${header.unit}`) ? `# UNIT ${name} ${header.unit}\n` : '';
    return `# HELP ${name} ${escapeText(header.help)}\n# TYPE ${name} ${type}\n${unit}`;
  }
}
