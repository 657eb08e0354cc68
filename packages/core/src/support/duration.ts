/** Milliseconds, or a whole number and a unit, such as `'10s'` or `'5 min'`. */
export type Duration = number | string;

export const DURATION_FORM: string =
  'milliseconds, or a whole number with a unit (ns, µs, ms, s, min, h, d), such as "10s"';

const UNITS: readonly (readonly [nanoseconds: number, spellings: string])[] = [
  [1, 'ns nano nanos nanosecond nanoseconds'],
  [1e3, '\u00b5s \u03bcs micro micros microsecond microseconds'],
  [1e6, 'ms milli millis millisecond milliseconds'],
  [1e9, 's sec secs second seconds'],
  [60e9, 'm min minute minutes'],
  [3600e9, 'h hour hours'],
  [86_400e9, 'd day days'],
];

/** Reads a duration by Flink's rules and gives milliseconds, or `undefined` if it is not one. */
export function parseDuration(duration: unknown): number | undefined {
  if (typeof duration === 'number') return duration >= 0 && duration < Infinity ? duration : undefined;
  if (typeof duration !== 'string') return undefined;
  const [, digits, spelling] = /^(\d+)\s*([^\d\s]*)$/.exec(duration.trim().toLowerCase()) ?? [];
  if (digits === undefined || BigInt(digits) >= 2n ** 63n) return undefined;
  const nanoseconds = UNITS.find(([, spellings]) => spellings.split(' ').includes(spelling || 'ms'))?.[0];
  if (nanoseconds === undefined) return undefined;
  return nanoseconds < 1e6 ? Number(digits) / (1e6 / nanoseconds) : Number(digits) * (nanoseconds / 1e6);
}
