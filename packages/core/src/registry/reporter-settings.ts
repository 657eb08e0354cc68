import type { ReporterOptions } from '../api/reporters.js';
import type { Family } from '../metrics/family.js';
import { OptionReader } from '../support/options.js';
import { quote } from '../support/text.js';
import { FILTER_FORM, type Filter, parseFilter } from './filter.js';
import type { Hub } from './hub.js';
import type { Viewpoint } from './reporter-view.js';

const DEFAULT_INTERVAL: number = 10_000;
const DEFAULT_TIMEOUT: number = 10_000;
const DEFAULT_MAX_REMOVED: number = 100_000;

export interface ReporterSettings {
  readonly name: string;
  readonly interval: number;
  readonly timeout: number;
  readonly maxRemoved: number;
  readonly viewpoint: Viewpoint;
  /** Absent when the reporter takes everything. */
  readonly accepts: ((family: Family) => boolean) | undefined;
}

/** Options name variables with or without their brackets. */
export function variableKey(name: string): string {
  return /^<.*>$/s.test(name) ? name : `<${name}>`;
}

export function variableEntries(variables: Record<string, string> = {}): [string, string][] {
  return Object.entries(variables).map(([key, value]): [string, string] => [variableKey(key), value]);
}

function readFilters(read: OptionReader<ReporterOptions>, hub: Hub): ReporterSettings['accepts'] {
  const parse = (option: 'includes' | 'excludes'): Filter[] | undefined =>
    read.textList(option)?.map((text: string): Filter => parseFilter(text) ?? read.fail(option, FILTER_FORM));
  const [includes, excludes] = [parse('includes'), parse('excludes')];
  if (includes === undefined && excludes === undefined) return undefined;
  const verdicts = new WeakMap<Family, boolean>();
  return (family: Family): boolean => {
    let verdict = verdicts.get(family);
    if (verdict === undefined) {
      // As in Flink, dotted patterns keep working under another delimiter.
      const scopes = [hub.delimiter, '.'].map((delimiter: string): string =>
        family.scope.components.join(delimiter),
      );
      const hit = (filter: Filter): boolean => filter(scopes, family.name, family.kind);
      verdict = (includes?.some(hit) ?? true) && !excludes?.some(hit);
      verdicts.set(family, verdict);
    }
    return verdict;
  };
}

export function readReporterSettings(
  hub: Hub,
  options: ReporterOptions | undefined,
  className: string,
  takenNames: readonly string[],
): ReporterSettings {
  const read = new OptionReader('addReporter', options, [
    'name',
    'interval',
    'timeout',
    'delimiter',
    'includes',
    'excludes',
    'excludeVariables',
    'additionalVariables',
    'maxRemoved',
  ]);
  const givenName = read.text('name');
  if (givenName !== undefined && takenNames.includes(givenName))
    read.fail('name', 'a name that no other reporter has');
  let name = givenName ?? className;
  for (let number = 2; takenNames.includes(name); number++) name = `${className}-${number}`;

  let delimiter = read.text('delimiter') ?? hub.delimiter;
  if ([...delimiter].length > 1) {
    const problem = `${name}: the delimiter ${quote(delimiter)} is not one character, so ${quote(hub.delimiter)} is used`;
    hub.diagnostics.report('invalid-option', name, (): string => problem);
    delimiter = hub.delimiter;
  }
  return {
    name,
    interval: read.duration('interval') ?? DEFAULT_INTERVAL,
    timeout: read.duration('timeout') ?? DEFAULT_TIMEOUT,
    maxRemoved: read.integer('maxRemoved', 0) ?? DEFAULT_MAX_REMOVED,
    accepts: readFilters(read, hub),
    viewpoint: {
      delimiter,
      excluded: read.textList('excludeVariables')?.map(variableKey) ?? [],
      additional: variableEntries(read.textMap('additionalVariables')),
      retired: false,
    },
  };
}
