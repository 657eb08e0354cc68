import { once } from 'node:events';
import { createReadStream, createWriteStream, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip, gunzipSync } from 'node:zlib';
import { instrumentStream, operator, trackLatency } from '@scopemetrics/node';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../../../../e2e/support/net.js';
import { collector, numbers, same, settle, setUpStreams } from './set-up.js';

test('files and gzip keep their data, count every byte, and leave nothing behind', async () => {
  const { root, find, reporter } = await setUpStreams();
  trackLatency(root);
  const [from, to] = ['in', 'out.gz'].map((name) => join(temporaryFolder(), name));
  const text = Array.from({ length: 100_000 }, (_, line) => `line ${line}\n`).join('');
  writeFileSync(from, text);
  const streams = [
    instrumentStream(root, 'read', createReadStream(from)),
    instrumentStream(root, 'gzip', createGzip()),
    instrumentStream(root, 'write', createWriteStream(to)),
  ];
  const counters = [
    find('read', 'numBytesOut'),
    find('gzip', 'numBytesIn'),
    find('gzip', 'numBytesOut'),
    find('write', 'numBytesIn'),
  ];
  await pipeline(streams);
  await settle();
  expect(gunzipSync(readFileSync(to)).toString() === text).toBe(true);
  const { size } = statSync(to);
  expect(counters.map((counter) => counter.getCount())).toEqual([text.length, text.length, size, size]);
  expect(reporter.identifiers).toEqual([]);
});

test('a slow sink that writes in batches is busy, counts each record once, and holds up the source', async () => {
  const { root, clock, shares, value, latency } = await setUpStreams();
  trackLatency(root, { interval: 50 });
  let written = 0;
  const sink = new Writable({
    objectMode: true,
    writev(chunks, done) {
      written += chunks.length;
      clock.setTimeout(done, 10);
    },
  });
  instrumentStream(root, 'source', numbers()).pipe(instrumentStream(root, 'sink', sink));
  await clock.advanceAsync('2s');
  expect(written).toBeGreaterThan(1000);
  expect(value('sink', 'numRecordsIn')).toBe(written);
  expect([shares('source').backPressured, shares('sink').busy]).toEqual([1000, 1000]);
  expect(latency('sink').mean).toBeGreaterThanOrEqual(10);
});

test('a source that waits for data is idle', async () => {
  const { root, clock, shares } = await setUpStreams();
  instrumentStream(root, 'source', numbers(5)).pipe(collector());
  await clock.advanceAsync('2s');
  expect(shares('source').idle).toBe(1000);
});

test('a socket that is piped back to itself is both a source and a sink', async () => {
  const { root, latency, value } = await setUpStreams();
  trackLatency(root);
  const server = createServer((socket) =>
    instrumentStream(root, 'socket', socket)
      .pipe(operator(root, 'echo', same))
      .pipe(socket),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = connect(server.address().port, '127.0.0.1');
  onTestFinished(() => void [client.end(), server.close()]);
  client.write('hello');
  expect(`${await once(client, 'data')}`).toBe('hello');
  expect([value('socket', 'numBytesIn'), value('socket', 'numBytesOut'), latency('echo').size]).toEqual([
    5, 5, 1,
  ]);
});

test('errors pass, unhandled ones are not swallowed, and the metrics go', async () => {
  const { root, reporter } = await setUpStreams();
  const sink = instrumentStream(
    root,
    'sink',
    new Writable({ write: (_chunk, _, done) => done(new Error('full')) }),
  );
  expect(sink.listenerCount('error')).toBe(0);
  await expect(pipeline(Readable.from(['a']), sink)).rejects.toThrow('full');
  await settle();
  expect(reporter.identifiers).toEqual([]);
});

test('anything but a stream without metrics is refused', async () => {
  const { root } = await setUpStreams();
  expect(() => instrumentStream(root, 'x', new ReadableStream())).toThrow('of node:stream');
  expect(() => instrumentStream(root, 'x', undefined)).toThrow('of node:stream');
  expect(() => instrumentStream(root, 'x', instrumentStream(root, 'y', new PassThrough()))).toThrow(
    'already',
  );
  expect(() => instrumentStream(root, 'x', operator(root, 'z', same))).toThrow('already');
});
