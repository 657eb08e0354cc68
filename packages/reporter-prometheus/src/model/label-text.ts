// Labels are kept as the text between a sample's braces, which is both a series' key and its output.

export type LabelPair = readonly [name: string, value: string];

const NEEDS_CARE: RegExp = /[\\"\n\ud800-\udfff]/;

/** Lone surrogates are replaced here, so that values with equal bytes on the wire have equal text. */
export function escapeText(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  return text.toWellFormed().replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n');
}

export function formatLabels(pairs: readonly LabelPair[]): string {
  return pairs.map(([name, value]: LabelPair): string => `${name}="${escapeText(value)}"`).join(',');
}

export function parseLabels(text: string): LabelPair[] {
  const pairs: LabelPair[] = [];
  for (let start = 0; start < text.length; ) {
    const open = text.indexOf('"', start);
    let close = open + 1;
    let hasEscapes = false;
    for (; text[close] !== '"'; close++) {
      if (text[close] !== '\\') continue;
      hasEscapes = true;
      close++;
    }
    const value = text.slice(open + 1, close);
    pairs.push([text.slice(start, open - 1), hasEscapes ? value.replace(/\\(.)/g, unescaped) : value]);
    start = close + 2;
  }
  return pairs;
}

function unescaped(_escape: string, character: string): string {
  return character === 'n' ? '\n' : character;
}
