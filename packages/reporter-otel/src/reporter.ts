import type { Metric, MetricReporter, ReporterContext, ReporterGroup } from '@scopemetrics/core';
import { withoutSecrets } from '@scopemetrics/core/reporter';
import { Courier } from './courier.js';
import {
  endpointOf,
  headersFromEnvironment,
  isDisabledByEnvironment,
  timeoutFromEnvironment,
} from './environment.js';
import { Catalog, nameInOtlp } from './model/catalog.js';
import type { Origin } from './model/metric-data.js';
import { resourceOf } from './model/resource.js';
import { type BatchLimits, Sweep } from './model/sweep.js';
import type { OtelReporterOptions } from './options.js';
import { Report } from './report.js';
import { type ReporterSettings, readReporterOptions } from './settings.js';
import { deltasOfReporter } from './temporality.js';
import { ExporterTransport } from './transport/exporter.js';
import type { Endpoint, Transport } from './transport/transport.js';

const DEFAULT_EXPORT_TIMEOUT: number = 30_000;
// Well below what a request may hold: the garbage collector stalls on a large batch that is still in use.
const DEFAULT_LIMITS: BatchLimits = { points: 5000, bytes: 1 << 20 };

function limitsOf({ batchSize }: ReporterSettings, { maxBytes }: Transport): BatchLimits {
  if (batchSize !== undefined) return { points: batchSize || Infinity, bytes: maxBytes };
  return { points: DEFAULT_LIMITS.points, bytes: Math.min(DEFAULT_LIMITS.bytes, maxBytes) };
}

async function connect(endpoint: Endpoint, origin: Origin): Promise<Transport> {
  if (endpoint.protocol === 'grpc')
    return (await import('./transport/grpc.js')).openGrpcTransport(endpoint, origin);
  return new (await import('./transport/http.js')).HttpTransport(endpoint, origin);
}

/** Pushes metrics to an OpenTelemetry Collector or any other OTLP receiver, or through an SDK exporter. */
export class OtelReporter implements MetricReporter {
  readonly #settings: ReporterSettings;
  #secrets: Parameters<typeof withoutSecrets>[1] = {};
  #running: { readonly catalog: Catalog; readonly sweep: Sweep; readonly courier: Courier } | undefined;

  /** @throws TypeError for an option that is unknown or not valid */
  constructor(options?: OtelReporterOptions) {
    this.#settings = readReporterOptions(options);
  }

  /** Called by the registry. Reads the `OTEL_*` variables, and makes no connection yet. */
  async open(context: ReporterContext): Promise<void> {
    if (isDisabledByEnvironment()) return;
    const settings = this.#settings;
    const catalog = new Catalog(context, settings, deltasOfReporter(settings, context));
    const transport = await this.#openTransport(context);
    this.#running = {
      catalog,
      sweep: new Sweep(catalog, limitsOf(settings, transport)),
      courier: new Courier(catalog, transport, {
        exportTimeout:
          settings.exportTimeout ??
          // An exporter reads the variable itself, and its answer must not be given up a moment too soon.
          (settings.exporter ? undefined : timeoutFromEnvironment(context)) ??
          DEFAULT_EXPORT_TIMEOUT,
        toError: (message: unknown): Error => withoutSecrets(message, this.#secrets),
      }),
    };
  }

  /** Called by the registry. */
  notifyOfAddedMetric(metric: Metric, name: string, group: ReporterGroup): void {
    this.#running?.catalog.add(metric, name, group);
  }

  /** Called by the registry. */
  notifyOfRemovedMetric(metric: Metric, name: string, group: ReporterGroup): void {
    this.#running?.catalog.remove(metric, name, group);
  }

  /** The metric's name in OTLP; for a meter, the name of its count. */
  nameOf(metric: Metric, name: string, group: ReporterGroup): string {
    return nameInOtlp(metric, name, group, this.#settings.isFlink);
  }

  /** Called by the registry. Use `registry.flush()` to report at once. */
  async report(signal: AbortSignal): Promise<void> {
    if (this.#running === undefined) return;
    const { catalog, sweep, courier } = this.#running;
    try {
      await new Report(catalog, courier, { signal, at: performance.now() + catalog.context.timeout }).run(
        sweep,
      );
    } catch (error) {
      throw withoutSecrets(error, this.#secrets);
    }
  }

  /** Called by the registry. */
  async close(): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    try {
      await running?.courier.close();
    } catch (error) {
      throw withoutSecrets(error, this.#secrets);
    }
  }

  async #openTransport(context: ReporterContext): Promise<Transport> {
    const settings = this.#settings;
    const origin = { resource: resourceOf(settings.resource), isFlink: settings.isFlink };
    if (settings.exporter !== undefined) {
      this.#secrets = { headers: Object.fromEntries(headersFromEnvironment()) };
      return new ExporterTransport(settings.exporter, origin);
    }
    const endpoint = await endpointOf(settings, context);
    this.#secrets = endpoint;
    return connect(endpoint, origin).catch((error: unknown): never => {
      throw new Error(`OtelReporter: ${withoutSecrets(error, endpoint).message}`);
    });
  }
}
