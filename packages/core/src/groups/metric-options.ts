// Reads the options of metric factories. Registering never throws, so a bad option is diagnosed
// and its default used.
import type { GaugeOptions, HistogramOptions, PolledGaugeOptions } from '../api/metrics.js';
import { ExplicitLimits } from '../buckets/explicit-limits.js';
import { sameLimits } from '../buckets/snapshots.js';
import { isRecord, OptionReader } from '../support/options.js';
import { messageOf, quote } from '../support/text.js';
import type { Group } from './group.js';

type AllOptions = HistogramOptions & PolledGaugeOptions & { readonly spanSeconds?: number };
type OptionName = keyof AllOptions;

export interface Settings extends GaugeOptions {
  readonly limits?: ExplicitLimits | null;
  readonly window?: number;
  readonly interval?: number;
  readonly spanSeconds?: number;
}

export const NO_SETTINGS: Settings = {};

const LONGEST_SPAN: number = 86_400;

export function lenient<T>(refuse: (problem: string) => void, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    refuse(`ignored a bad option of ${messageOf(error)}`);
    return undefined;
  }
}

// An application has a few lists of limits, and asks for them again with every new series.
const recentLimits: { readonly asked: readonly number[]; readonly limits: ExplicitLimits | null }[] = [];
const MOST_RECENT_LIMITS: number = 64;

/** `null` stands for no limits. Order and repeats do not matter, and the last bucket is always unbounded. */
export function limitsOf(buckets: readonly number[]): ExplicitLimits | null {
  for (const { asked, limits } of recentLimits) if (sameLimits(asked, buckets)) return limits;
  const rising = [...new Set(buckets)].filter(Number.isFinite).sort((a: number, b: number): number => a - b);
  const limits = rising.length === 0 ? null : new ExplicitLimits(rising);
  if (recentLimits.unshift({ asked: [...buckets], limits }) > MOST_RECENT_LIMITS) recentLimits.pop();
  return limits;
}

function readOption(read: OptionReader<AllOptions>, name: OptionName): Settings {
  switch (name) {
    case 'description':
    case 'unit':
      return {
        [name]: read.check(name, 'text', (value: unknown): boolean => typeof value === 'string') || undefined,
      };
    case 'aggregate':
      return { aggregate: read.choice(name, ['sum', 'min', 'max']) };
    case 'window':
    case 'interval':
      return { [name]: read.duration(name) };
    case 'spanSeconds': {
      const isSpan = (value: unknown): boolean =>
        typeof value === 'number' && value > 0 && value <= LONGEST_SPAN;
      return { spanSeconds: read.check(name, `seconds, above 0 and at most ${LONGEST_SPAN}`, isSpan) };
    }
    case 'buckets': {
      const isLimit = (value: unknown): boolean => typeof value === 'number' && value > -Infinity;
      const buckets = read.check(
        name,
        'an array of numbers',
        (value) => Array.isArray(value) && value.every(isLimit),
      );
      return { limits: buckets && limitsOf(buckets) };
    }
  }
}

export function readSettings(
  group: Group,
  metric: unknown,
  options: unknown,
  known: readonly OptionName[],
): Settings {
  if (options === undefined) return NO_SETTINGS;
  const settings: Settings = {};
  const refuse = (problem: string): void => group.diagnose('invalid-option', problem);
  if (!isRecord(options))
    refuse(`ignored ${quote(options)} as the options of ${quote(metric)}; expected an object`);
  else if (isPlainMetadata(options)) return options;
  else {
    const owner = quote(metric);
    for (const [name, value] of Object.entries(options)) {
      const read = (): Settings =>
        readOption(new OptionReader(owner, { [name]: value }, known), name as OptionName);
      Object.assign(settings, lenient(refuse, read));
    }
  }
  return settings;
}

/** The common case, which needs no conversion. */
function isPlainMetadata(options: Record<string, unknown>): boolean {
  for (const name in options) {
    if ((name !== 'description' && name !== 'unit') || typeof options[name] !== 'string' || !options[name])
      return false;
  }
  return true;
}
