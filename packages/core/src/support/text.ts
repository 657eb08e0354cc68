const LONGEST_QUOTE: number = 200;

/** `String(value)`, for values whose conversion may throw. */
export function toText(value: unknown): string {
  if (typeof value === 'string') return value;
  try {
    return String(value);
  } catch {
    return '[object]';
  }
}

/** Escapes whatever could start a new line or steer a terminal. */
export function singleLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, (character: string): string =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Shows any value briefly in a message. */
export function quote(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  let text: string;
  try {
    text = typeof value === 'string' || typeof value === 'object' ? JSON.stringify(value) : toText(value);
    text ??= toText(value);
  } catch {
    text = toText(value);
  }
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE).toWellFormed()}…` : text;
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  try {
    const { message, code } = Object(thrown) as { message?: unknown; code?: unknown };
    return toText(message || code || thrown);
  } catch {
    return 'unknown error';
  }
}
