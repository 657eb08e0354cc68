import { reporterContract } from '@scopemetrics/core/testing';
import { OtelReporter } from '@scopemetrics/reporter-otel';
import { describe, test } from 'vitest';
import { startOtlpReceiver } from '../../../e2e/support/otlp.js';
import './support.js';

describe.each([
  { protocol: 'http/protobuf' },
  { protocol: 'http/json' },
  { protocol: 'grpc' },
  { protocol: 'http/protobuf', temporality: 'delta' },
  { protocol: 'http/protobuf', naming: 'flink' },
])('against the independent receiver, with %j', (options) => {
  const checks = reporterContract(async () => {
    const receiver = await startOtlpReceiver(options.protocol === 'grpc' ? 'grpc' : 'http');
    let read = 0;
    return {
      reporter: new OtelReporter({ url: receiver.url, ...options }),
      total(name) {
        const values = receiver.requests
          .flatMap((request) => receiver.metrics(request))
          .filter((metric) => metric.name.includes(name))
          .flatMap((metric) => metric.sum.dataPoints.map((point) => Number(point.asDouble ?? point.asInt)));
        return options.temporality || options.naming ? values.reduce((a, b) => a + b, 0) : values.at(-1);
      },
      output() {
        const fresh = receiver.requests.slice(read);
        read = receiver.requests.length;
        return JSON.stringify(fresh);
      },
    };
  });
  for (const { name, run } of checks) test(name, run);
});
