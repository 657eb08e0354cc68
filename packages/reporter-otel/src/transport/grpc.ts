import { messageOf } from '@scopemetrics/core/reporter';
import type { Origin } from '../model/metric-data.js';
import type { Batch } from '../model/sweep.js';
import { decodeSuccess, encode, REQUEST_BYTES } from './encoding.js';
import {
  type Endpoint,
  failureOfGrpcStatus,
  type Outcome,
  type Send,
  type SendSignals,
  type Transport,
} from './transport.js';

// The parts of grpc-js that are used. Its own types are absent wherever the optional peer is.
interface Metadata {
  set(key: string, value: string | Buffer): void;
}

type CallError = Error & { code: number };

interface Client {
  makeUnaryRequest(
    method: string,
    serialize: (request: Buffer) => Buffer,
    deserialize: (response: Buffer) => Buffer,
    request: Buffer,
    metadata: Metadata,
    done: (error: CallError | null, response: Buffer) => void,
  ): { cancel(): void };
  close(): void;
}

interface Grpc {
  readonly Client: new (address: string, credentials: unknown, options: object) => Client;
  readonly Metadata: new () => Metadata;
  readonly credentials: {
    createInsecure(): unknown;
    createSsl(ca: Buffer | null, key: Buffer | null, cert: Buffer | null): unknown;
  };
}

// Not a literal in the import, so that bundlers do not ask for it.
const GRPC_PACKAGE: string = '@grpc/grpc-js';
const EXPORT_METHOD: string = '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export';
const GZIP_ALGORITHM: number = 2;

function unchanged(bytes: Buffer): Buffer {
  return bytes;
}

function bufferOf(pem: string | Uint8Array | undefined): Buffer | null {
  return pem === undefined ? null : Buffer.from(pem);
}

export async function openGrpcTransport(endpoint: Endpoint, origin: Origin): Promise<Transport> {
  const grpc = await import(GRPC_PACKAGE).catch((error: unknown): never => {
    throw new Error(
      `protocol "grpc" needs the package ${GRPC_PACKAGE}; install it, or use "http/protobuf" (${messageOf(error)})`,
    );
  });
  return new GrpcTransport(grpc, endpoint, origin);
}

class GrpcTransport implements Transport {
  readonly maxBytes: number = REQUEST_BYTES;
  readonly retriesItself: boolean = false;
  readonly holdsProcess: boolean = true;
  private readonly origin: Origin;
  private readonly metadata: Metadata;
  private readonly connect: () => Client;
  private client: Client | undefined = undefined;

  constructor(grpc: Grpc, { url, headers, gzip, tls }: Endpoint, origin: Origin) {
    this.origin = origin;
    this.metadata = new grpc.Metadata();
    for (const [name, value] of Object.entries(headers)) {
      this.metadata.set(name, name.endsWith('-bin') ? Buffer.from(value, 'base64') : value);
    }
    const credentials = tls
      ? grpc.credentials.createSsl(bufferOf(tls.ca), bufferOf(tls.key), bufferOf(tls.cert))
      : grpc.credentials.createInsecure();
    const { hostname, port } = new URL(url);
    const options = {
      'grpc.primary_user_agent': 'scopemetrics',
      // A shared connection would carry its back-off over to the next client.
      'grpc.use_local_subchannel_pool': 1,
      ...(gzip && { 'grpc.default_compression_algorithm': GZIP_ALGORITHM }),
    };
    this.connect = (): Client =>
      new grpc.Client(`${hostname}:${port || (tls ? 443 : 80)}`, credentials, options);
  }

  async prepare(batch: Batch, signal: AbortSignal): Promise<Send> {
    const body = await encode(batch, this.origin, false, signal);
    return ({ cancel }: SendSignals): Promise<Outcome> =>
      this.call(body, cancel).catch(
        (error: unknown): Outcome => ({ status: 'refused', message: messageOf(error) }),
      );
  }

  close(): void {
    this.client?.close();
    this.client = undefined;
  }

  private call(body: Buffer, cancel: AbortSignal): Promise<Outcome> {
    return new Promise((resolve: (outcome: Outcome) => void): void => {
      const done = (error: CallError | null, response: Buffer): void => {
        if (error === null) {
          resolve(decodeSuccess(response, false));
          return;
        }
        const status = failureOfGrpcStatus(error.code, error.message);
        // A failed channel waits up to two minutes to reconnect, which a last report cannot afford.
        if (status === 'unavailable' || status === 'unknown') this.close();
        resolve({ status, message: messageOf(cancel.aborted ? cancel.reason : error) });
      };
      this.client ??= this.connect();
      const call = this.client.makeUnaryRequest(
        EXPORT_METHOD,
        unchanged,
        unchanged,
        body,
        this.metadata,
        done,
      );
      cancel.addEventListener('abort', (): void => call.cancel());
    });
  }
}
