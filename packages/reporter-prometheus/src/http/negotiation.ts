import type { Format } from '../formats/encoder.js';

interface Preference {
  readonly value: string;
  readonly parameters: ReadonlyMap<string, string>;
  readonly quality: number;
}

function preferencesOf(header: string): Preference[] {
  return header.split(',').map((entry: string): Preference => {
    const [value = '', ...rest] = entry.toLowerCase().split(';');
    const parameters = new Map(
      rest.map((parameter: string): [string, string] => {
        const [name = '', text = ''] = parameter.split('=');
        return [name.trim(), text.trim().replaceAll('"', '')];
      }),
    );
    return { value: value.trim(), parameters, quality: Math.min(1, Number(parameters.get('q') ?? 1)) || 0 };
  });
}

function formatOf({ value, parameters }: Preference): Format | undefined {
  const version = parameters.get('version');
  switch (value) {
    case 'text/plain':
      return version === undefined || version === '0.0.4' ? 'text' : undefined;
    case 'application/openmetrics-text':
      // Older Prometheus servers ask for 0.0.1, and read 1.0.0 as well.
      return version === undefined || version === '1.0.0' || version === '0.0.1' ? 'openmetrics' : undefined;
    case 'application/vnd.google.protobuf': {
      const isFamilies = parameters.get('proto') === 'io.prometheus.client.metricfamily';
      return isFamilies && parameters.get('encoding') === 'delimited' ? 'protobuf' : undefined;
    }
    default:
      return undefined;
  }
}

/** The offered format that the scraper likes best, the first named among equals. Classic text is the last resort. */
export function chooseFormat(accept: string, offered: readonly Format[]): Format {
  const preferences = preferencesOf(accept);
  const named = preferences.map(formatOf);
  // A wildcard speaks only for formats that are not named.
  const byWildcard = ({ value }: Preference): Format | undefined => {
    if (value === 'text/*') return named.includes('text') ? undefined : 'text';
    return value === '*/*' ? offered.find((format: Format): boolean => !named.includes(format)) : undefined;
  };
  let best: Format = 'text';
  let bestQuality = 0;
  for (const [index, preference] of preferences.entries()) {
    const format = named[index];
    if (format === undefined || !offered.includes(format) || preference.quality <= bestQuality) continue;
    [best, bestQuality] = [format, preference.quality];
  }
  for (const preference of preferences) {
    const format = byWildcard(preference);
    if (format !== undefined && preference.quality > bestQuality)
      [best, bestQuality] = [format, preference.quality];
  }
  return best;
}

export function acceptsGzip(acceptEncoding: string): boolean {
  const preferences = preferencesOf(acceptEncoding);
  const qualityOf = (coding: string): number | undefined =>
    preferences.find(({ value }: Preference): boolean => value === coding)?.quality;
  const quality = qualityOf('gzip') ?? qualityOf('*') ?? 0;
  return quality > 0 && quality >= (qualityOf('identity') ?? 0);
}
