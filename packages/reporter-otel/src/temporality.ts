import { AggregationTemporality, InstrumentType } from '@opentelemetry/sdk-metrics';
import type { ReporterContext } from '@scopemetrics/core';
import { choiceFromEnvironment } from './environment.js';
import type { Deltas } from './model/stream.js';
import type { ModelSettings, ReporterSettings } from './settings.js';

function both(isDelta: boolean): Deltas {
  return { counters: isDelta, histograms: isDelta };
}

/** What the options alone say. Flink sends its counters as deltas, and lifetime counts of its histograms. */
export function deltasOfOptions({ temporality, isFlink }: ModelSettings): Deltas {
  return temporality ? both(temporality === 'delta') : { counters: isFlink, histograms: false };
}

/** The option, or else the exporter's preference, or else Flink's rule, or else the environment's preference. */
export function deltasOfReporter(settings: ReporterSettings, context: ReporterContext): Deltas {
  const { exporter, temporality, isFlink } = settings;
  if (temporality === undefined && exporter?.selectAggregationTemporality !== undefined) {
    const prefersDelta = (type: InstrumentType): boolean =>
      exporter.selectAggregationTemporality?.(type as never) === AggregationTemporality.DELTA;
    return {
      counters: prefersDelta(InstrumentType.COUNTER),
      histograms: prefersDelta(InstrumentType.HISTOGRAM),
    };
  }
  if (temporality !== undefined || isFlink || exporter !== undefined) return deltasOfOptions(settings);
  const choices = ['cumulative', 'delta', 'lowmemory'];
  const preference = choiceFromEnvironment('TEMPORALITY_PREFERENCE', choices, context);
  return both(preference !== undefined && preference !== 'cumulative');
}
