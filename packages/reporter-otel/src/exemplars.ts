import { isSpanContextValid, TraceFlags, trace } from '@opentelemetry/api';

/**
 * A source for the registry's `exemplars` option: the `trace_id` and `span_id` of the active span, if it is sampled.
 * @example new MetricRegistry({ exemplars: activeSpanExemplars })
 */
export function activeSpanExemplars(): { trace_id: string; span_id: string } | undefined {
  const span = trace.getActiveSpan()?.spanContext();
  if (span === undefined || (span.traceFlags & TraceFlags.SAMPLED) === 0) return undefined;
  return isSpanContextValid(span) ? { trace_id: span.traceId, span_id: span.spanId } : undefined;
}
