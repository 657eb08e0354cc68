// All that the page asks for each second.
import type { ReporterContext } from '@scopemetrics/core';
import type { TimeSlicer } from '@scopemetrics/core/reporter';
import { idOf, labelOf, type Place, Places } from '../series/places.js';
import { clip, recordOf, valuesOf } from '../series/readings.js';
import { READING_STEPS, type Series, STOP } from '../series/store.js';
import type { Candidate, Details, Live, LiveMetric } from '../wire.js';
import { flinkRouteOf } from './flink-ids.js';
import { PipelineCollector } from './pipelines.js';
import { Parameters, type Query, type Result, type Source } from './query.js';

const MOST_WATCHED: number = 50;
const MOST_CANDIDATES: number = 500;

function detailsOf(series: Series, id: string, context: ReporterContext): Details {
  const names = context
    .namesOf(series.name, series.group)
    .map(({ reporter, name }: { reporter: string; name: string | undefined }): Details['names'][number] => ({
      reporter,
      name: name ?? null,
    }));
  return { id, names, route: flinkRouteOf(series) };
}

/** `watch` lists the metrics to read, and `show` names one to give details of. */
export function liveQuery(search: string): Query {
  const parameters = new Parameters(search, ['watch', 'show']);
  const [shown] = parameters.hashes('show', 1);
  const watched = new Set(parameters.hashes('watch', MOST_WATCHED));
  if (shown !== undefined) watched.add(shown);

  return async ({ store, context, instance }: Source, slicer: TimeSlicer): Promise<Result> => {
    const revision = `${instance}.${store.revision}`;
    const places = new Places();
    const collector = new PipelineCollector(places);
    const found: Series[] = [];
    await store.scan(slicer, (series: Series): number => {
      if (watched.size > 0 && watched.delete(places.hashOf(series))) found.push(series);
      return collector.visit(series);
    });

    // Read after the scan, so that the time that rates are worked out from is that of the readings.
    const elapsed = context.clock.now() / 1000;
    const metrics: LiveMetric[] = [];
    let details: Details | undefined;
    for (const series of found) {
      if (!store.has(series)) continue;
      const id = idOf(places.hashOf(series));
      const path = places
        .of(series.group)
        .map(({ step, hash }: Place): LiveMetric['path'][number] => ({ id: idOf(hash), ...labelOf(step) }));
      if (series.hash === shown) details = detailsOf(series, id, context);
      metrics.push({ ...recordOf(series, id), path });
      if (slicer.isDue(READING_STEPS)) await slicer.pause();
    }
    const diagnostics = context.recentDiagnostics();
    for (const diagnostic of diagnostics) diagnostic.message = clip(diagnostic.message);
    const body: Live = {
      revision,
      elapsed,
      series: store.size,
      metrics,
      details,
      pipelines: collector.pipelines,
      hasMoreOperators: collector.hasMore,
      diagnostics,
    };
    return { body };
  };
}

/** Metrics that have something to draw, from which the page picks a few while the user has chosen none. */
export function candidatesQuery(search: string): Query {
  new Parameters(search, []);
  return async ({ store }: Source, slicer: TimeSlicer): Promise<Result> => {
    const places = new Places();
    const candidates: Candidate[] = [];
    let tried = 0;
    await store.scan(slicer, (series: Series): number => {
      if (++tried > MOST_CANDIDATES) return STOP;
      const { metric, name, group } = series;
      const { count, value = count } = valuesOf(metric);
      if (typeof value === 'number' && value !== 0) {
        const isBuiltIn = /^(scopemetrics|process|nodejs)(\.|$)/.test(group.getLogicalScope(undefined, '.'));
        candidates.push({
          id: idOf(places.hashOf(series)),
          name: clip(name),
          kind: metric.kind,
          value,
          isBuiltIn,
        });
      }
      return READING_STEPS;
    });
    return { body: candidates };
  };
}
