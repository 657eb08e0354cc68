import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as grpc from '@grpc/grpc-js';
import { OtelMetricProducer, OtelReporter } from '@scopemetrics/reporter-otel';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { attach, DELTA, decode, Response, START, setUp, startReceiver, until } from './support.js';

// A self-signed certificate for 127.0.0.1 and localhost, which protects nothing.
const [certPath, keyPath] = ['cert', 'key'].map((part) =>
  fileURLToPath(new URL(`fixtures/loopback-${part}.pem`, import.meta.url)),
);
const [cert, key] = [certPath, keyPath].map((path) => readFileSync(path));

function setEnvironment(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`OTEL_${name}`, value);
}

async function sendOne(options?) {
  const attached = await attach(new OtelReporter(options));
  attached.root.counter('c').inc(5);
  return { ...attached, result: await attached.registry.close() };
}

describe('options', () => {
  const exporter = { export() {}, async shutdown() {} };
  test.each([
    [{ url: 'localhost:4318' }, 'url'],
    [{ protocol: 'udp' }, 'protocol'],
    [{ headers: { 'a b': 'c' } }, 'headers'],
    [{ headers: new Map() }, 'headers'],
    [{ compression: true }, 'compression'],
    [{ tls: { ca: '/a/path.pem' } }, 'tls'],
    [{ tls: { cert } }, 'tls'],
    [{ resource: { a: {} } }, 'resource'],
    [{ batchSize: -1 }, 'batchSize'],
    [{ maxBuckets: 1 }, 'maxBuckets'],
    [{ exportTimeout: 'soon' }, 'exportTimeout'],
    [{ temporality: 'Delta' }, 'temporality'],
    [{ naming: 'otel' }, 'naming'],
    [{ attributeValueLengthLimits: { a: '3' } }, 'attributeValueLengthLimits'],
    [{ exporter: {} }, 'exporter'],
    [{ exporter, compression: 'gzip' }, 'compression'],
    [{ endpoint: 'x' }, 'endpoint'],
  ])('case %# is refused by name', (options, name) => {
    expect(() => new OtelReporter(options)).toThrow(`"${name}"`);
  });

  test('a producer has no connection', () => {
    expect(() => new OtelMetricProducer({ batchSize: 1 })).toThrow('unknown option "batchSize"');
  });

  test('each reporter is an instance of its own', async () => {
    const receiver = await startReceiver();
    for (const version of ['1', '2'])
      await sendOne({ url: receiver.url, resource: { 'service.version': version } });
    const [first, second] = receiver.points.map(({ resource }) => resource);
    expect(first).toMatchObject({ 'service.version': '1', 'telemetry.sdk.language': 'nodejs' });
    expect(first['service.instance.id']).not.toBe(second['service.instance.id']);
  });
});

describe('the environment', () => {
  const variables = (url) => ({
    EXPORTER_OTLP_ENDPOINT: new URL('/base/', url).href,
    EXPORTER_OTLP_PROTOCOL: 'grpc',
    EXPORTER_OTLP_METRICS_PROTOCOL: 'HTTP/JSON',
    EXPORTER_OTLP_HEADERS: 'X-A=one%20two=, x-b=general',
    EXPORTER_OTLP_METRICS_HEADERS: 'x-b=specific',
    EXPORTER_OTLP_COMPRESSION: 'gzip',
    EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE: 'LowMemory',
    SERVICE_NAME: 'mailer',
    RESOURCE_ATTRIBUTES: 'service.instance.id=pod-1,zone=a',
  });

  test('configures everything', async () => {
    const receiver = await startReceiver();
    setEnvironment(variables(receiver.url));
    await sendOne();
    const headers = {
      'content-type': 'application/json',
      'content-encoding': 'gzip',
      'x-a': 'one two=',
      'x-b': 'specific',
    };
    expect(receiver.requests).toMatchObject([{ url: '/base/v1/metrics', headers }]);
    const resource = { 'service.name': 'mailer', 'service.instance.id': 'pod-1', zone: 'a' };
    expect(receiver.points).toMatchObject([{ value: 5, temporality: DELTA, resource }]);
  });

  test('gives way to options', async () => {
    const receiver = await startReceiver();
    setEnvironment(variables(receiver.url));
    await sendOne({
      url: receiver.url,
      protocol: 'http/protobuf',
      compression: 'none',
      temporality: 'cumulative',
      headers: { 'X-B': 'mine' },
      resource: { zone: 'b' },
    });
    const [{ url, headers }] = receiver.requests;
    expect([url, headers['content-type'], headers['content-encoding'], headers['x-b']]).toEqual([
      '/v1/metrics',
      'application/x-protobuf',
      undefined,
      'mine',
    ]);
    expect(receiver.points).toMatchObject([{ temporality: 2, resource: { zone: 'b' } }]);
  });

  test("the metrics' own endpoint is taken as it is, and an unknown choice is diagnosed", async () => {
    const receiver = await startReceiver();
    setEnvironment({
      EXPORTER_OTLP_METRICS_ENDPOINT: `${receiver.url}/x`,
      EXPORTER_OTLP_COMPRESSION: 'zstd',
    });
    expect((await sendOne()).codes()).toEqual(['invalid-environment']);
    expect(receiver.requests).toMatchObject([{ url: '/v1/metrics/x' }]);
  });

  test.each(['ENDPOINT', 'HEADERS', 'CERTIFICATE'])(
    'a bad %s fails the set-up without showing its value',
    async (name) => {
      const receiver = await startReceiver({ cert, key });
      setEnvironment({ EXPORTER_OTLP_ENDPOINT: receiver.url, [`EXPORTER_OTLP_${name}`]: 'hunter2' });
      const { message } = await attach(new OtelReporter()).catch((error) => error);
      expect(message).toContain(`OTEL_EXPORTER_OTLP_${name}`);
      expect(message).not.toContain('hunter2');
    },
  );

  test('can switch the reporter off', async () => {
    const receiver = await startReceiver();
    setEnvironment({ SDK_DISABLED: 'true' });
    expect([(await sendOne({ url: receiver.url })).result.ok, receiver.requests]).toEqual([true, []]);
  });

  test('sets the time for an answer', async () => {
    setEnvironment({ EXPORTER_OTLP_TIMEOUT: '50' });
    const { root, receiver, flush, clock } = await setUp();
    root.counter('c').inc();
    receiver.answer = () => clock.advance(50);
    expect((await flush()).failures[0].error.message).toBe('no answer within 50 ms');
  });
});

test('secrets reach the receiver and no diagnostic, even if it echoes them', async () => {
  const receiver = await startReceiver();
  setEnvironment({ EXPORTER_OTLP_HEADERS: 'x-env=secret-env' });
  const url = `${receiver.url.replace('//', '//user:secret-pass@')}?token=secret-query`;
  const echo = ({ headers, url }) =>
    [headers.authorization, headers['x-key'], headers['x-env'], url].join(' ');
  const refuse = (request) => request.refuse(401, echo(request));
  const warn = (request) =>
    request.accept(Response.encode({ partialSuccess: { errorMessage: echo(request) } }).finish());
  for (receiver.answer of [refuse, warn]) {
    const { diagnostics, result } = await sendOne({ url, headers: { 'x-key': 'Bearer secret-key' } });
    const text = [...diagnostics, ...diagnostics.map(({ cause }) => cause), result.failures[0]?.error]
      .map((each) => each?.message)
      .join();
    expect(text).toContain('token=***');
    expect(text).not.toMatch(new RegExp(`secret|${btoa('user:secret-pass')}`));
  }
  expect(echo(receiver.requests[0])).toBe(
    `Basic ${btoa('user:secret-pass')} Bearer secret-key secret-env /v1/metrics?token=secret-query`,
  );
  expect(() => new OtelReporter({ headers: { a: 'secret\n' } })).toThrow('is not valid');
});

describe('TLS', () => {
  const startMutual = () => startReceiver({ cert, key, ca: cert, requestCert: true });

  test('takes certificates from options or from the environment', async () => {
    const receiver = await startMutual();
    await sendOne({ url: receiver.url, tls: { ca: cert.toString(), cert, key } });
    setEnvironment({
      EXPORTER_OTLP_CERTIFICATE: certPath,
      EXPORTER_OTLP_CLIENT_CERTIFICATE: certPath,
      EXPORTER_OTLP_CLIENT_KEY: keyPath,
    });
    await sendOne({ url: receiver.url });
    expect(receiver.total('c')).toBe(10);
  });

  test('refuses a receiver that it cannot verify', async () => {
    const receiver = await startReceiver({ cert, key });
    expect((await sendOne({ url: receiver.url })).result.failures[0].error.message).toMatch(/self.signed/);
    expect(receiver.requests).toEqual([]);
  });

  test('is not silently left off', async () => {
    const { url } = await startReceiver();
    await expect(sendOne({ url, tls: { ca: cert } })).rejects.toThrow('expected an https: URL');
  });
});

describe('gRPC', () => {
  async function startGrpc(credentials = grpc.ServerCredentials.createInsecure(), port = 0) {
    const server = new grpc.Server();
    const receiver = {
      calls: [],
      answer: (done) => done(null, Buffer.alloc(0)),
      stop: () => server.forceShutdown(),
    };
    const same = (bytes) => bytes;
    const path = '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export';
    const handle = ({ request, metadata }, done) => {
      receiver.calls.push({ points: decode(request), metadata: metadata.getMap() });
      receiver.answer(done);
    };
    server.register(path, handle, same, same, 'unary');
    receiver.port = await new Promise((resolve, reject) =>
      server.bindAsync(`127.0.0.1:${port}`, credentials, (error, bound) =>
        error ? reject(error) : resolve(bound),
      ),
    );
    onTestFinished(receiver.stop);
    return receiver;
  }

  async function setUpGrpc(receiver) {
    const all = await attach(
      new OtelReporter({ protocol: 'grpc', url: `http://127.0.0.1:${receiver.port}`, temporality: 'delta' }),
    );
    onTestFinished(() => all.reporter.close());
    all.root.counter('c').inc(5);
    return all;
  }

  test('sends headers and compressed points over mutual TLS, and reads partial success', async () => {
    const receiver = await startGrpc(
      grpc.ServerCredentials.createSsl(cert, [{ private_key: key, cert_chain: cert }], true),
    );
    receiver.answer = (done) =>
      done(null, Response.encode({ partialSuccess: { rejectedDataPoints: 1 } }).finish());
    const url = `https://127.0.0.1:${receiver.port}`;
    const { dropped } = await sendOne({
      protocol: 'grpc',
      url,
      tls: { ca: cert, cert, key },
      compression: 'gzip',
      headers: { 'X-Key': 'k' },
    });
    expect(receiver.calls).toMatchObject([{ points: [{ value: 5 }], metadata: { 'x-key': 'k' } }]);
    expect(dropped()).toBe(1);
  });

  test('takes an endpoint without a scheme from the environment', async () => {
    const receiver = await startGrpc();
    setEnvironment({
      EXPORTER_OTLP_PROTOCOL: 'grpc',
      EXPORTER_OTLP_ENDPOINT: `127.0.0.1:${receiver.port}`,
      EXPORTER_OTLP_INSECURE: 'true',
    });
    await sendOne();
    expect(receiver.calls).toHaveLength(1);
  });

  test('delivers at once when a stopped receiver is back', async () => {
    const stopped = await startGrpc();
    stopped.stop();
    const { root, flush } = await setUpGrpc(stopped);
    expect((await flush()).ok).toBe(false);
    root.counter('c').inc(2);
    const receiver = await startGrpc(undefined, stopped.port);
    expect((await flush()).ok).toBe(true);
    expect(receiver.calls).toMatchObject([{ points: [{ value: 7, start: START }] }]);
  });

  test('ends a call at the deadline, and repeats its deltas unchanged', async () => {
    const receiver = await startGrpc();
    const { root, flush, clock } = await setUpGrpc(receiver);
    const { answer } = receiver;
    receiver.answer = () => {};
    void flush();
    await until(() => receiver.calls.length === 1);
    await clock.advanceAsync('10s');
    root.counter('c').inc(2);
    receiver.answer = answer;
    expect((await flush()).ok).toBe(true);
    const [first, ...rest] = receiver.calls.map(({ points }) => points[0]);
    expect(rest).toMatchObject([first, { value: 2, start: first.end }]);
  });
});
