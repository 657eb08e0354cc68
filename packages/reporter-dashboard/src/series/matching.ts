import type { ReporterGroup } from '@scopemetrics/core';
import { perGroup, type Series } from './store.js';

export type Matcher = (series: Series) => boolean;

/** Matches the whole text, with `*` for any run. Not a RegExp, where many stars take exponential time. */
export function wildcard(pattern: string): (text: string) => boolean {
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop();
  if (last === undefined) return (text: string): boolean => text === pattern;
  return (text: string): boolean => {
    if (!text.startsWith(first)) return false;
    let position = first.length;
    for (const part of middle) {
      position = text.indexOf(part, position);
      if (position < 0) return false;
      position += part.length;
    }
    return text.length - position >= last.length && text.endsWith(last);
  };
}

/** Matches series that have each word, in any case, in their identifier, logical name or variables. */
export function searchFor(search: string): Matcher {
  const words = [...new Set(search.toLowerCase().match(/\S+/g))];
  if (words.length === 0) return (): boolean => true;
  const textsOf = perGroup((group: ReporterGroup): { prefix: string; logical: string; missing: string[] } => {
    let variables = '';
    for (const [key, value] of Object.entries(group.getAllVariables())) {
      variables += ` ${key.slice(1, -1)}=${value}`;
    }
    variables = variables.toLowerCase();
    return {
      prefix: group.getMetricIdentifier(''),
      logical: group.getLogicalScope(undefined, '.'),
      missing: words.filter((word: string): boolean => !variables.includes(word)),
    };
  });
  return ({ name, group }: Series): boolean => {
    const { prefix, logical, missing } = textsOf(group);
    if (missing.length === 0) return true;
    // Only an unusual name can hold the delimiter, which the identifier replaces.
    const identifier = /[^a-z\d]/i.test(name) ? group.getMetricIdentifier(name) : prefix + name;
    const text = `${identifier} ${logical}.${name}`.toLowerCase();
    return missing.every((word: string): boolean => text.includes(word));
  };
}
