import { messageOf, TimeSlicer } from '@scopemetrics/core/reporter';
import { MetricDataBuilder, type Origin } from '../model/metric-data.js';
import type { Batch } from '../model/sweep.js';
import type { SdkExporter } from '../options.js';
import {
  type Failure,
  failureOfGrpcStatus,
  failureOfHttpStatus,
  type Outcome,
  type Send,
  type SendSignals,
  type Transport,
} from './transport.js';

const SUCCESS: number = 0;

/** The official exporters put an HTTP status, a gRPC status or a system error in `code`. */
function outcomeOf(error: unknown): Outcome {
  const { code } = (error ?? {}) as { code?: unknown };
  const message = `the exporter failed: ${messageOf(error ?? 'it gave no reason')}`;
  let status: Failure = 'refused';
  if (typeof code === 'number')
    status = code >= 100 ? failureOfHttpStatus(code) : failureOfGrpcStatus(code, message);
  else if (/^(ECONNRESET|EPIPE|ETIMEDOUT|HPE_)/.test(String(code)) || /timed out/i.test(message))
    status = 'unknown';
  else if (typeof code === 'string' || /retryable/i.test(message)) status = 'unavailable';
  return { status, message };
}

export class ExporterTransport implements Transport {
  /** Small, because an exporter serialises a whole batch without a pause. */
  readonly maxBytes: number = 128 << 10;
  readonly retriesItself: boolean = true;
  readonly holdsProcess: boolean = true;
  private readonly exporter: SdkExporter;
  private readonly origin: Origin;

  constructor(exporter: SdkExporter, origin: Origin) {
    this.exporter = exporter;
    this.origin = origin;
  }

  async prepare(batch: Batch, signal: AbortSignal): Promise<Send> {
    const metrics = new MetricDataBuilder().add(batch).build(this.origin);
    await new TimeSlicer(signal).pause();
    return ({ cancel }: SendSignals): Promise<Outcome> =>
      new Promise((resolve: (outcome: Outcome) => void): void => {
        cancel.addEventListener('abort', (): void =>
          resolve({ status: 'unknown', message: messageOf(cancel.reason) }),
        );
        this.exporter.export(metrics as never, ({ code, error }: { code: number; error?: unknown }): void =>
          resolve(code === SUCCESS ? { status: 'accepted' } : outcomeOf(error)),
        );
      }).catch(outcomeOf);
  }

  close(): Promise<void> {
    return this.exporter.shutdown();
  }
}
