// The shapes that prom-client and @prometheus-io/client share. Neither is imported.

/** A `Registry` of prom-client or @prometheus-io/client. */
export interface PromClientRegistry {
  readonly contentType: string;
  getMetricsAsArray(): readonly unknown[];
  getSingleMetric(name: string): unknown;
  registerMetric(metric: never): void;
  removeSingleMetric(name: string): void;
}

export interface PromClientValue {
  readonly value: number;
  readonly labels?: Readonly<Record<string, unknown>>;
  readonly metricName?: string;
  readonly exemplar?: PromClientExemplar | null | undefined;
}

export interface PromClientExemplar {
  readonly labelSet: Readonly<Record<string, string>>;
  readonly value: number;
  /** Seconds since 1970. */
  readonly timestamp: number;
}

export interface PromClientFamily {
  readonly name: string;
  readonly help?: string;
  readonly type: string;
  readonly values?: readonly PromClientValue[];
  readonly aggregator?: string;
}

export interface PromClientMetric {
  readonly name: string;
  get(): PromClientFamily | Promise<PromClientFamily>;
}

export function isPromClientRegistry(value: unknown): value is PromClientRegistry {
  return ['getMetricsAsArray', 'getSingleMetric', 'registerMetric', 'removeSingleMetric'].every(
    (method: string): boolean => typeof (value as Record<string, unknown>)?.[method] === 'function',
  );
}

/** Such a registry takes `_total` off counters' names, and puts it on their samples. */
export function usesOpenMetrics(registry: PromClientRegistry): boolean {
  return String(registry.contentType).startsWith('application/openmetrics-text');
}
