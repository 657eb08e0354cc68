// Entries in the data model of sdk-metrics.
import { type HrTime, ValueType } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import {
  AggregationTemporality,
  type DataPoint,
  DataPointType,
  type MetricData,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import type { Entry, PointValue } from './points.js';
import type { Shape, Stream } from './stream.js';
import type { Batch } from './sweep.js';

/** Who is reporting. */
export interface Origin {
  readonly resource: Resource;
  readonly isFlink: boolean;
}

type Points = DataPoint<PointValue>[];

function hrTime(milliseconds: number): HrTime {
  const seconds = Math.floor(milliseconds / 1000);
  return [seconds, (milliseconds - seconds * 1000) * 1e6];
}

function typeOf(shape: Shape): { dataPointType: DataPointType; isMonotonic?: boolean } {
  switch (shape) {
    case 'gauge':
      return { dataPointType: DataPointType.GAUGE };
    case 'counter':
    case 'meter':
    case 'upDownCounter':
      return { dataPointType: DataPointType.SUM, isMonotonic: shape !== 'upDownCounter' };
    case 'exponential':
      return { dataPointType: DataPointType.EXPONENTIAL_HISTOGRAM };
    default:
      return { dataPointType: DataPointType.HISTOGRAM };
  }
}

function metricsOf(stream: Stream, main: Points, companions: Points, isFlink: boolean): MetricData[] {
  const { CUMULATIVE, DELTA } = AggregationTemporality;
  const type = typeOf(stream.shape);
  // Flink's counts are integers. Ours may take a fraction at any time, so they are doubles from the start.
  const isInteger =
    isFlink &&
    type.dataPointType === DataPointType.SUM &&
    main.every((point: DataPoint<PointValue>): boolean => Number.isSafeInteger(point.value));
  const metrics = [
    {
      descriptor: { ...stream.main, valueType: isInteger ? ValueType.INT : ValueType.DOUBLE },
      aggregationTemporality: stream.isDelta ? DELTA : CUMULATIVE,
      ...type,
      dataPoints: main,
    },
    {
      descriptor: { ...stream.companion, valueType: ValueType.DOUBLE },
      aggregationTemporality: CUMULATIVE,
      dataPointType: DataPointType.GAUGE,
      dataPoints: companions,
    },
  ] as MetricData[];
  return metrics.filter((metric: MetricData): boolean => metric.dataPoints.length > 0);
}

/** Gathers the points of batches under one metric for each name. */
export class MetricDataBuilder {
  private readonly streams: Map<Stream, [main: Points, companions: Points]> = new Map();

  add({ entries, end }: Batch): this {
    const endTime = hrTime(end);
    for (const entry of entries) this.addEntry(entry, endTime);
    return this;
  }

  build({ resource, isFlink }: Origin): ResourceMetrics {
    const metrics: MetricData[] = [];
    for (const [stream, [main, companions]] of this.streams) {
      metrics.push(...metricsOf(stream, main, companions, isFlink));
    }
    return {
      resource,
      scopeMetrics: metrics.length > 0 ? [{ scope: { name: 'scopemetrics' }, metrics }] : [],
    };
  }

  private addEntry({ stream, reading, start, value, companions }: Entry, endTime: HrTime): void {
    let points = this.streams.get(stream);
    if (points === undefined) {
      points = [[], []];
      this.streams.set(stream, points);
    }
    const startTime = hrTime(start);
    if (value !== undefined)
      points[0].push({ startTime, endTime, attributes: reading.data.labels.attributes, value });
    for (const point of companions) points[1].push({ startTime, endTime, ...point });
  }
}
