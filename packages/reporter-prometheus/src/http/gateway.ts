// Where and how to reach one group of a Pushgateway.
import { randomBytes } from 'node:crypto';
import {
  request as httpRequest,
  type IncomingMessage,
  validateHeaderName,
  validateHeaderValue,
} from 'node:http';
import { request as httpsRequest } from 'node:https';
import { pipeline } from 'node:stream';
import { type OptionReader, singleLine, withoutSecrets } from '@scopemetrics/core/reporter';
import { type Chunk, CONTENT_TYPES } from '../formats/encoder.js';
import type { PushgatewayReporterOptions } from '../options.js';

type Reader = OptionReader<PushgatewayReporterOptions>;

const LONGEST_REPLY: number = 4096;
const URL_FORM: string = 'an http or https URL';

function isText(value: unknown): boolean {
  return typeof value === 'string';
}

function isHttpUrl(value: unknown): boolean {
  return typeof value === 'string' && URL.canParse(value) && /^https?:$/.test(new URL(value).protocol);
}

/** Base64 for whatever a router could split, resolve or decode. */
function pathPart([name, value]: readonly [string, string]): string {
  if (/^(?!\.*$)[\w.:~-]+$/.test(value)) return `/${name}/${value}`;
  return `/${name}@base64/${Buffer.from(value).toString('base64url') || '='}`;
}

function readGroup(read: Reader): [string, string][] {
  const suffix = read.boolean('randomJobNameSuffix') ? randomBytes(16).toString('hex') : '';
  const job = (read.check('jobName', 'text', isText) ?? '') + suffix;
  if (job === '') read.fail('jobName', 'text that is not empty, unless randomJobNameSuffix is on');
  const pairs = Object.entries(read.textMap('groupingKey') ?? {});
  if (!pairs.every(([name]): boolean => /^(?!__|(job|le|quantile)$)[a-zA-Z_]\w*$/.test(name))) {
    read.fail(
      'groupingKey',
      'keys that are label names, other than job, le, quantile and those that start with __',
    );
  }
  return [['job', job], ...pairs];
}

function readHeaders(read: Reader): Record<string, string> {
  const entries = Object.entries(read.textMap('headers') ?? {});
  try {
    for (const [name, value] of entries) {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    }
  } catch {
    read.fail('headers', 'names and values that HTTP allows');
  }
  const headers = Object.fromEntries(
    entries.map(([name, value]): [string, string] => [name.toLowerCase(), value]),
  );
  const username = read.check(
    'username',
    'text without a colon',
    (value) => isText(value) && !`${value}`.includes(':'),
  );
  const password = read.check('password', 'text', isText);
  if (username === undefined && password === undefined) return headers;
  if (username === undefined) read.fail('username', 'text, since there is a password');
  if (password === undefined) read.fail('password', 'text, since there is a username');
  return { ...headers, authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}` };
}

async function checkReply(response: IncomingMessage): Promise<void> {
  const status = response.statusCode ?? 0;
  if (status >= 200 && status < 300) return;
  let text = '';
  for await (const part of response.setEncoding('utf8')) {
    text += part;
    if (text.length >= LONGEST_REPLY) break;
  }
  throw new Error(`the Pushgateway answered ${status}: ${text.trim()}`);
}

/** Uses `node:http`, since `fetch` cannot let go of the process and refuses some ports. */
export class Gateway {
  /** The labels that the gateway sets on every series. */
  readonly labelNames: readonly string[];
  private readonly url: string;
  private readonly headers: Readonly<Record<string, string>>;
  private readonly password: string;

  constructor(read: Reader) {
    const url = new URL(read.check('url', URL_FORM, isHttpUrl) ?? read.fail('url', URL_FORM));
    const group = readGroup(read);
    url.pathname = `${url.pathname.replace(/\/+$/, '')}/metrics${group.map(pathPart).join('')}`;
    this.url = url.href;
    this.labelNames = group.map(([name]): string => name);
    this.headers = readHeaders(read);
    this.password = read.check('password', 'text', isText) ?? '';
  }

  /** Rejects, with no secret in the error, unless the gateway accepts the request. */
  async send(method: 'PUT' | 'DELETE', signal: AbortSignal, body?: AsyncIterable<Chunk>): Promise<void> {
    try {
      await this.exchange(method, signal, body);
    } catch (cause) {
      const secrets = { url: this.url, headers: { ...this.headers, ':password': this.password } };
      throw new Error(singleLine(withoutSecrets(cause, secrets).message));
    }
  }

  private async exchange(method: string, signal: AbortSignal, body?: AsyncIterable<Chunk>): Promise<void> {
    const headers = body ? { ...this.headers, 'content-type': CONTENT_TYPES.text } : this.headers;
    const request = (this.url.startsWith('https:') ? httpsRequest : httpRequest)(this.url, {
      method,
      headers,
      signal,
    });
    // During a flush the registry holds the process open; a periodic push must not.
    request.on('socket', (socket): unknown => socket.unref());
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject): void => {
        request.on('response', resolve).on('error', reject);
        if (body === undefined) request.end();
        else pipeline(body, request, (error: Error | null): unknown => error && reject(error));
      });
      await checkReply(response);
    } finally {
      request.destroy();
    }
  }
}
