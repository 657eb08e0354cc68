// The official exporters' HTTP client cannot be used: its retries outlive any deadline and hold the
// process open, and it tells its caller neither of partial success nor whether a failed request was sent.
import * as http from 'node:http';
import * as https from 'node:https';
import type { Socket } from 'node:net';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { messageOf } from '@scopemetrics/core/reporter';
import type { Origin } from '../model/metric-data.js';
import type { Batch } from '../model/sweep.js';
import { decodeSuccess, encode, REQUEST_BYTES } from './encoding.js';
import {
  type Endpoint,
  failureOfHttpStatus,
  type Outcome,
  type Send,
  type SendSignals,
  type Transport,
} from './transport.js';

const LONGEST_ANSWER: number = 64 << 10;
// Below the 5 s after which Node's servers, among others, close an idle connection: a request that
// crosses with the closing fails without saying whether it arrived.
const IDLE_MILLISECONDS: number = 4000;

function retryAfterOf({ headers }: http.IncomingMessage): number | undefined {
  const text = headers['retry-after'] ?? '';
  const delay = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return delay > 0 ? delay : undefined;
}

/** Node gives no message when all addresses of a name fail. */
function describe(error: Error & { code?: string }): string {
  return error.message || (error.code ?? messageOf(error));
}

export class HttpTransport implements Transport {
  readonly maxBytes: number = REQUEST_BYTES;
  readonly retriesItself: boolean = false;
  readonly holdsProcess: boolean = false;
  private readonly endpoint: Endpoint;
  private readonly origin: Origin;
  private readonly isJson: boolean;
  private readonly agent: http.Agent;

  constructor(endpoint: Endpoint, origin: Origin) {
    this.endpoint = endpoint;
    this.origin = origin;
    this.isJson = endpoint.protocol === 'http/json';
    const options = { keepAlive: true, timeout: IDLE_MILLISECONDS };
    // Made now, so that a bad key fails the set-up and not each report.
    const secureContext = endpoint.tls && createSecureContext(endpoint.tls as SecureContextOptions);
    this.agent = secureContext ? new https.Agent({ ...options, secureContext }) : new http.Agent(options);
  }

  async prepare(batch: Batch, signal: AbortSignal): Promise<Send> {
    const plain = await encode(batch, this.origin, this.isJson, signal);
    const body = this.endpoint.gzip ? await promisify(gzip)(plain) : plain;
    return (signals: SendSignals): Promise<Outcome> =>
      this.post(body, signals).catch(
        (error: unknown): Outcome => ({ status: 'refused', message: messageOf(error) }),
      );
  }

  close(): void {
    this.agent.destroy();
  }

  private post(body: Buffer, { deadline, cancel }: SendSignals): Promise<Outcome> {
    const { url, tls } = this.endpoint;
    return new Promise((resolve: (outcome: Outcome | Promise<Outcome>) => void): void => {
      const options = { method: 'POST', agent: this.agent, headers: this.headers(body), signal: cancel };
      const request = (tls ? https : http).request(url, options);
      let isConnected = false;
      let isAnswered = false;
      const giveUpConnecting = (): void => {
        if (!isConnected) request.destroy(new Error('no connection before the deadline'));
      };
      deadline.addEventListener('abort', giveUpConnecting);
      request.on('socket', (socket: Socket): void => {
        // The registry holds the process open during a flush. A periodic report must not.
        socket.unref();
        isConnected = request.reusedSocket;
        if (isConnected) return;
        socket.once(tls ? 'secureConnect' : 'connect', (): void => {
          isConnected = true;
        });
      });
      request.on('response', (response: http.IncomingMessage): void => {
        isAnswered = true;
        resolve(this.read(response));
      });
      const fail = (message: string): void => {
        if (!isAnswered) resolve({ status: isConnected ? 'unknown' : 'unavailable', message });
      };
      request.on('error', (error: Error): void => fail(describe(cancel.aborted ? cancel.reason : error)));
      request.on('close', (): void => {
        deadline.removeEventListener('abort', giveUpConnecting);
        fail('the connection closed without an answer');
      });
      request.end(body);
    });
  }

  private headers(body: Buffer): http.OutgoingHttpHeaders {
    return {
      'user-agent': 'scopemetrics',
      ...this.endpoint.headers,
      'content-type': this.isJson ? 'application/json' : 'application/x-protobuf',
      'content-length': body.length,
      ...(this.endpoint.gzip && { 'content-encoding': 'gzip' }),
    };
  }

  private async read(response: http.IncomingMessage): Promise<Outcome> {
    const chunks: Buffer[] = [];
    let length = 0;
    try {
      for await (const chunk of response) {
        chunks.push(chunk);
        length += chunk.length;
        if (length > LONGEST_ANSWER) break;
      }
    } catch {
      // The status decides, even if the rest of the answer is lost.
    }
    const body = Buffer.concat(chunks);
    const status = response.statusCode ?? 0;
    if (status >= 200 && status < 300) return decodeSuccess(body, this.isJson);
    // A protobuf status holds its message as plain text between a few control bytes.
    const detail = body
      .toString()
      .replace(/[\p{Cc}\ufffd]+/gu, ' ')
      .trim();
    return {
      status: failureOfHttpStatus(status),
      message: `the receiver answered ${status}${detail && `: ${detail}`}`,
      retryAfter: retryAfterOf(response),
    };
  }
}
