// The standard OTEL_* variables. As their specification asks, an unknown choice is warned of and ignored.
import { readFile } from 'node:fs/promises';
import type { ReporterContext } from '@scopemetrics/core';
import { messageOf, quote } from '@scopemetrics/core/reporter';
import type { TlsOptions } from './options.js';
import { HEADERS_FORM, isHeader, isHttpUrl, PROTOCOLS, type ReporterSettings, URL_FORM } from './settings.js';
import type { Endpoint } from './transport/transport.js';

interface Variable {
  readonly name: string;
  readonly value: string;
}

const GENERAL: string = 'OTEL_EXPORTER_OTLP_';
const FOR_METRICS: string = 'OTEL_EXPORTER_OTLP_METRICS_';

function variable(name: string): Variable | undefined {
  const value = process.env[name]?.trim();
  return value ? { name, value } : undefined;
}

function exporterVariable(suffix: string): Variable | undefined {
  return variable(FOR_METRICS + suffix) ?? variable(GENERAL + suffix);
}

function ignore({ name, value }: Variable, allowed: string, context: ReporterContext): undefined {
  const message = `${name} is ${quote(value)} and is ignored; expected ${allowed}`;
  context.diagnose({ code: 'invalid-environment', message });
  return undefined;
}

export function choiceFromEnvironment<const T extends string>(
  suffix: string,
  choices: readonly T[],
  context: ReporterContext,
): T | undefined {
  const found = exporterVariable(suffix);
  if (found === undefined) return undefined;
  const choice = found.value.toLowerCase() as T;
  return choices.includes(choice) ? choice : ignore(found, `one of ${choices.join(', ')}`, context);
}

export function timeoutFromEnvironment(context: ReporterContext): number | undefined {
  const found = exporterVariable('TIMEOUT');
  if (found === undefined) return undefined;
  if (!/^\d+$/.test(found.value)) return ignore(found, 'a whole number of milliseconds', context);
  return Number(found.value) || Infinity;
}

export function isDisabledByEnvironment(): boolean {
  return variable('OTEL_SDK_DISABLED')?.value.toLowerCase() === 'true';
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text.trim());
  } catch {
    return text.trim();
  }
}

/** The pairs of both header variables, the more specific last. A part without `=` gets an empty name. */
export function headersFromEnvironment(): [string, string][] {
  return [GENERAL, FOR_METRICS]
    .flatMap((prefix: string): string[] => variable(`${prefix}HEADERS`)?.value.split(',') ?? [])
    .filter((part: string): boolean => part.trim() !== '')
    .map((part: string): [string, string] => {
      const equals = part.indexOf('=');
      return [decoded(part.slice(0, Math.max(0, equals))), decoded(part.slice(equals + 1))];
    });
}

function headersOf(settings: ReporterSettings): Record<string, string> {
  const pairs = [...headersFromEnvironment(), ...Object.entries(settings.headers ?? {})];
  if (!pairs.every(([name, value]: [string, string]): boolean => isHeader(name, value))) {
    throw new TypeError(
      `OtelReporter: ${GENERAL}HEADERS or ${FOR_METRICS}HEADERS is not valid; expected name=value pairs of ${HEADERS_FORM}`,
    );
  }
  return Object.fromEntries(pairs.map(([name, value]: [string, string]) => [name.toLowerCase(), value]));
}

function urlFromEnvironment(isGrpc: boolean, context: ReporterContext): string {
  const found = exporterVariable('ENDPOINT');
  if (found === undefined) return isGrpc ? 'http://localhost:4317' : 'http://localhost:4318/v1/metrics';
  let text = found.value;
  if (isGrpc && !text.includes('://')) {
    const isInsecure = choiceFromEnvironment('INSECURE', ['true', 'false'], context) === 'true';
    text = `${isInsecure ? 'http' : 'https'}://${text}`;
  }
  // Falling back to the default would send the metrics somewhere that nobody asked for.
  if (!isHttpUrl(text)) throw new TypeError(`OtelReporter: ${found.name} is not valid; expected ${URL_FORM}`);
  if (isGrpc || found.name.startsWith(FOR_METRICS)) return text;
  const url = new URL(text);
  url.pathname = `${url.pathname.replace(/\/$/, '')}/v1/metrics`;
  return url.href;
}

async function fileFromEnvironment(suffix: string): Promise<Uint8Array | undefined> {
  const found = exporterVariable(suffix);
  if (found === undefined) return undefined;
  // The error's own message is left out: it would show a key that was put in the variable by mistake.
  return readFile(found.value).catch((error: { code?: string }): never => {
    throw new Error(`OtelReporter: cannot read the file that ${found.name} names: ${messageOf(error.code)}`);
  });
}

async function tlsOf({ tls }: ReporterSettings): Promise<TlsOptions> {
  return {
    ca: tls?.ca ?? (await fileFromEnvironment('CERTIFICATE')),
    cert: tls?.cert ?? (await fileFromEnvironment('CLIENT_CERTIFICATE')),
    key: tls?.key ?? (await fileFromEnvironment('CLIENT_KEY')),
  };
}

/** Where and how to send: each option, or else its variable, or else the default. */
export async function endpointOf(settings: ReporterSettings, context: ReporterContext): Promise<Endpoint> {
  const protocol =
    settings.protocol ?? choiceFromEnvironment('PROTOCOL', PROTOCOLS, context) ?? 'http/protobuf';
  const compression = settings.compression ?? choiceFromEnvironment('COMPRESSION', ['none', 'gzip'], context);
  const url = settings.url ?? urlFromEnvironment(protocol === 'grpc', context);
  const isSecure = new URL(url).protocol === 'https:';
  if (settings.tls !== undefined && !isSecure) {
    throw new TypeError('OtelReporter: option "tls" is set for an http: endpoint; expected an https: URL');
  }
  return {
    url,
    protocol,
    headers: headersOf(settings),
    gzip: compression === 'gzip',
    tls: isSecure ? await tlsOf(settings) : undefined,
  };
}
