import type { Candidate } from '../wire.js';
import type { Server } from './server.js';

const ENOUGH: number = 4;
const WATCH_MILLISECONDS: number = 400;

/**
 * Adds to the charts of a page on which nothing has been chosen. Metrics that move come first, then the
 * application's own, then kinds that are not shown yet.
 */
export async function suggest(server: Server, kept: readonly string[]): Promise<readonly string[]> {
  if (kept.length >= ENOUGH) return kept;
  const candidates = await server.get<Candidate[]>('candidates');
  const chosen = candidates.filter(({ id }: Candidate): boolean => kept.includes(id));
  const isNew = ({ name }: Candidate): boolean =>
    chosen.every((each: Candidate): boolean => each.name !== name);
  if (!candidates.some(isNew)) return kept;

  await new Promise((resolve: (value: unknown) => void): unknown => setTimeout(resolve, WATCH_MILLISECONDS));
  const later = await server.get<Candidate[]>('candidates');
  const values = new Map(candidates.map(({ id, value }: Candidate): [string, number] => [id, value]));
  const dullness = ({ id, kind, value, isBuiltIn }: Candidate): number =>
    (values.get(id) === value ? 100 : 0) +
    (isBuiltIn ? 10 : 0) +
    chosen.filter((each: Candidate): boolean => each.kind === kind).length;
  const ids = [...kept];
  while (ids.length < ENOUGH) {
    const [best] = later
      .filter(isNew)
      .sort((one: Candidate, other: Candidate): number => dullness(one) - dullness(other));
    if (best === undefined) break;
    chosen.push(best);
    ids.push(best.id);
  }
  return [...new Set(ids)];
}
