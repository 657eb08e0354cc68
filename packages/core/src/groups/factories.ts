// Finds or makes a group's metrics.
import type { CustomCounter, CustomHistogram, CustomMeter, Metric, MetricMetadata } from '../api/metrics.js';
import { CounterMetric, ExemplarCounter } from '../metrics/counter.js';
import { CustomCounterAdapter, CustomHistogramAdapter, CustomMeterAdapter } from '../metrics/custom.js';
import { DistributionMetric } from '../metrics/distribution.js';
import { type Declared, Family, type Series } from '../metrics/family.js';
import { GaugeMetric } from '../metrics/gauge.js';
import { ExemplarHistogram, HistogramMetric } from '../metrics/histogram.js';
import { MeterMetric, MeterView } from '../metrics/meter.js';
import { hasMethods } from '../support/options.js';
import { quote } from '../support/text.js';
import type { Group } from './group.js';
import { limitsOf, NO_SETTINGS, readSettings } from './metric-options.js';
import { findSeries } from './series-list.js';

const METADATA = ['description', 'unit'] as const;
const GAUGE_OPTIONS = ['description', 'unit', 'aggregate'] as const;
const POLLED_OPTIONS = ['description', 'unit', 'aggregate', 'interval'] as const;
const HISTOGRAM_OPTIONS = ['description', 'unit', 'buckets', 'window'] as const;
const METER_OPTIONS = ['description', 'unit', 'spanSeconds'] as const;

const TIMER_BUCKETS: readonly number[] = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];
const DEFAULT_WINDOW: number = 60_000;
const DEFAULT_POLL_INTERVAL: number = 10_000;
const DEFAULT_SPAN_SECONDS: number = 60;

/** The metric already registered under the name, if it is of the kind asked for. */
function existing(group: Group, name: string, declared: Declared, custom?: object): Series | undefined {
  const series = findSeries(group.series, name);
  if (series === undefined || (series.family.declared !== declared && series.kind !== declared))
    return undefined;
  if (custom !== undefined && series.custom !== custom) {
    series.family.diagnose(
      'name-collision',
      'exists already; it is kept, and the new custom object is not reported',
    );
  }
  return series;
}

/** Whether a new metric of this name may be registered. */
function admits(group: Group, name: unknown, declared: Declared): boolean {
  if (typeof name !== 'string' || name === '') {
    group.diagnose(
      'invalid-name',
      `was given ${quote(name)} as the name of a ${declared}; expected text that is not empty`,
    );
    return false;
  }
  if (!group.isOpen) return false;
  const other = findSeries(group.series, name);
  if (other !== undefined) {
    other.family.diagnose('name-collision', `exists already, so a ${declared} of that name is not reported`);
    return false;
  }
  if (group.branches?.named?.has(name)) {
    group.diagnose(
      'name-collision',
      `has a metric and a group that are both named ${quote(name)}; both are kept`,
    );
  }
  return group.hub.admitSeries(name);
}

function familyFor(
  group: Group,
  name: string,
  declared: Declared,
  wanted: Metric['kind'],
  settings: MetricMetadata,
  valid: boolean = true,
): Family {
  const { hub, scope } = group;
  const { description, unit, aggregate, window } = settings;
  const reported = valid && admits(group, name, declared);
  const latest = scope.families.get(name);
  if (reported && latest?.declared === declared && latest.kind === wanted) {
    const { metadata } = latest;
    const sameText = metadata.description === description && metadata.unit === unit;
    if (sameText && metadata.aggregate === aggregate && metadata.window === window) return latest;
  }
  const text = typeof name === 'string' ? name : '';
  const kind = wanted === 'counter' && hub.wasDemoted(scope, text) ? 'upDownCounter' : wanted;
  if (reported && kind !== wanted) return familyFor(group, name, declared, kind, settings);
  const given = Object.entries({ description, unit, aggregate, window }).filter(
    ([, value]): boolean => value !== undefined,
  );
  return new Family(hub, scope, text, declared, kind, Object.freeze(Object.fromEntries(given)), reported);
}

function register<S extends Series>(group: Group, series: S): S {
  if (series.family.reported) group.register(series);
  return series;
}

function handleOf(series: Series): object {
  return series.custom ?? series;
}

/** Flink registers nothing for a null metric, and says so. */
function isPresent(group: Group, name: string, source: unknown): boolean {
  if (source === null)
    group.diagnose('invalid-option', `was given null for metric ${quote(name)}, which is not reported`);
  return source !== null;
}

export function declareCounter(
  group: Group,
  declared: 'counter' | 'upDownCounter',
  name: string,
  second: unknown,
  third: unknown,
): object {
  const custom =
    second !== undefined && hasMethods(second, 'getCount') ? (second as CustomCounter) : undefined;
  const found = existing(group, name, declared, custom);
  if (found !== undefined) return handleOf(found);
  const options = custom === undefined ? (second ?? third) : third;
  const settings = options === undefined ? NO_SETTINGS : readSettings(group, name, options, METADATA);
  const isMonotonic =
    custom === undefined || (custom.monotonic ?? (custom as Metric).kind === 'counter') === true;
  const family = familyFor(
    group,
    name,
    declared,
    isMonotonic ? declared : 'upDownCounter',
    settings,
    isPresent(group, name, second),
  );
  if (custom !== undefined) return handleOf(register(group, new CustomCounterAdapter(family, custom)));
  const takesExemplars = group.hub.exemplars !== undefined && declared === 'counter';
  return register(group, takesExemplars ? new ExemplarCounter(family) : new CounterMetric(family));
}

export function declareGauge(group: Group, name: string, second: unknown, third: unknown): object {
  let callback: (() => unknown) | undefined;
  if (typeof second === 'function') callback = second as () => unknown;
  else if (hasMethods(second, 'getValue'))
    callback = (): unknown => (second as { getValue(): unknown }).getValue();
  const found = existing(group, name, 'gauge') as GaugeMetric | undefined;
  const settings = found
    ? NO_SETTINGS
    : readSettings(group, name, callback ? third : (second ?? third), GAUGE_OPTIONS);
  const gauge =
    found ??
    new GaugeMetric(familyFor(group, name, 'gauge', 'gauge', settings, isPresent(group, name, second)));
  if (callback !== undefined && second !== gauge) gauge.useCallback(callback);
  return found ?? register(group, gauge);
}

export function declarePolledGauge(group: Group, name: string, poll: unknown, options: unknown): object {
  const valid = typeof poll === 'function';
  if (!valid)
    group.diagnose(
      'invalid-option',
      `was given ${quote(poll)} to poll for ${quote(name)}; expected a function`,
    );
  const settings = readSettings(group, name, options, POLLED_OPTIONS);
  const gauge =
    (existing(group, name, 'gauge') as GaugeMetric | undefined) ??
    register(group, new GaugeMetric(familyFor(group, name, 'gauge', 'gauge', settings, valid)));
  if (valid) gauge.usePoll(poll as () => unknown, settings.interval ?? DEFAULT_POLL_INTERVAL);
  return gauge;
}

export function declareDistribution(group: Group, name: string, options: unknown): object {
  const found = existing(group, name, 'distribution');
  if (found !== undefined) return found;
  const settings = readSettings(group, name, options, METADATA);
  return register(
    group,
    new DistributionMetric(familyFor(group, name, 'distribution', 'distribution', settings)),
  );
}

export function declareHistogram(
  group: Group,
  declared: 'histogram' | 'timer',
  name: string,
  second: unknown,
  third: unknown,
): object {
  const isCustom = declared === 'histogram' && hasMethods(second, 'getCount', 'getStatistics');
  const custom = isCustom ? (second as CustomHistogram) : undefined;
  const found = existing(group, name, declared, custom);
  if (found !== undefined) return handleOf(found);
  const settings = readSettings(
    group,
    name,
    custom ? third : (second ?? third),
    custom ? METADATA : HISTOGRAM_OPTIONS,
  );
  if (declared === 'timer' && !/^(s|seconds?)$/.test(settings.unit ?? 's')) {
    group.diagnose(
      'invalid-option',
      `ignored the unit ${quote(settings.unit)} of timer ${quote(name)}; timers are in seconds`,
    );
  }
  const metadata =
    declared === 'timer'
      ? { description: settings.description, window: settings.window, unit: 's' }
      : settings;
  const family = familyFor(group, name, declared, 'histogram', metadata, isPresent(group, name, second));
  if (custom !== undefined) return handleOf(register(group, new CustomHistogramAdapter(family, custom)));
  const limits =
    settings.limits === undefined && declared === 'timer' ? limitsOf(TIMER_BUCKETS) : settings.limits;
  const Histogram = group.hub.exemplars === undefined ? HistogramMetric : ExemplarHistogram;
  return register(group, new Histogram(family, limits ?? undefined, settings.window ?? DEFAULT_WINDOW));
}

export function declareMeter(group: Group, name: string, second: unknown, third: unknown): object {
  const source = hasMethods(second, 'getCount') ? (second as CustomCounter) : undefined;
  const custom = hasMethods(source, 'getRate') ? (source as CustomMeter) : undefined;
  const found = existing(group, name, 'meter', custom);
  if (found !== undefined) return handleOf(found);
  const options =
    typeof second === 'number'
      ? { ...Object(third), spanSeconds: second }
      : source
        ? third
        : (second ?? third);
  const settings = readSettings(group, name, options, custom ? METADATA : METER_OPTIONS);
  const family = familyFor(group, name, 'meter', 'meter', settings, isPresent(group, name, second));
  if (custom !== undefined) return handleOf(register(group, new CustomMeterAdapter(family, custom)));
  const span = settings.spanSeconds ?? DEFAULT_SPAN_SECONDS;
  return register(
    group,
    source === undefined ? new MeterMetric(family, span) : new MeterView(family, span, source),
  );
}
