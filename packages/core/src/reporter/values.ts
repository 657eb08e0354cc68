/** A gauge's value for a numeric backend: numbers, bigints and booleans. Anything else is `undefined`, never 0. */
export function numericValue(value: unknown): number | undefined {
  if (typeof value === 'number') return value;
  return typeof value === 'bigint' || typeof value === 'boolean' ? Number(value) : undefined;
}

/** A variable's key without its angle brackets, if it has both. */
export function variableName(key: string): string {
  return key.length >= 2 && key.startsWith('<') && key.endsWith('>') ? key.slice(1, -1) : key;
}
