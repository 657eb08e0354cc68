import type { Series } from '../metrics/family.js';

// Up to here an array is as fast to search as a Map, in a third of the memory.
const LONGEST_ARRAY: number = 16;

/** A group's metrics by name. The functions return the list to keep, since its form may change. */
export type SeriesList = Series[] | Map<string, Series> | undefined;

export function findSeries(list: SeriesList, name: string): Series | undefined {
  if (!Array.isArray(list)) return list?.get(name);
  for (let index = list.length - 1; index >= 0; index--) {
    if ((list[index] as Series).family.name === name) return list[index];
  }
  return undefined;
}

export function withSeries(list: SeriesList, series: Series): SeriesList {
  if (list === undefined) return [series];
  if (!Array.isArray(list)) return list.set(series.family.name, series);
  if (list.push(series) <= LONGEST_ARRAY) return list;
  return new Map(list.map((each: Series): [string, Series] => [each.family.name, each]));
}

export function withoutSeries(list: SeriesList, series: Series): SeriesList {
  if (Array.isArray(list)) return list.filter((each: Series): boolean => each !== series);
  list?.delete(series.family.name);
  return list;
}

/** A copy, which stays whole while reporters' callbacks change the group. */
export function allSeries(list: SeriesList): Series[] {
  return list === undefined ? [] : [...list.values()];
}
