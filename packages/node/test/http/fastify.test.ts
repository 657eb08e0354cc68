import { fastifyMetrics, instrumentServer } from '@scopemetrics/node';
import Fastify from 'fastify';
import { expect, test } from 'vitest';
import { eventually, serve, setUpHttp } from './set-up.js';

async function listen(app) {
  await app.listen({ port: 0, host: '127.0.0.1' });
  return serve(app.server);
}

const ok = async () => 'ok';

test('routes of plugins registered before and after it, errors and unmatched paths', async () => {
  const { root, counts, inFlight } = await setUpHttp();
  const app = Fastify();
  app.register(async (child) => child.get('/items/:item', ok), { prefix: '/early/:shop' });
  app.register(fastifyMetrics(root, { ignore: (request) => request.routeOptions.url === '/health' }));
  app.register(async (child) => child.register(async (inner) => inner.get('/*', ok), { prefix: '/files' }), {
    prefix: '/late',
  });
  app.get('/health', ok).post('/fail', async () => JSON.parse('{'));
  app.get('/raw', (_request, reply) => void reply.hijack().raw.end());
  const { ask } = await listen(app);
  for (const path of [
    '/early/a/items/1',
    '/early/b/items/2',
    '/late/files/x/y',
    '/health',
    '/nowhere',
    '/raw',
  ])
    await ask(path);
  await ask('/fail', 'POST');
  await eventually(() =>
    expect(counts()).toEqual({
      'GET /early/:shop/items/:item 200 -': 2,
      'GET /late/files/* 200 -': 1,
      'GET - 404 -': 1,
      'GET /raw 200 -': 1,
      'POST /fail 500 500': 1,
    }),
  );
  expect(inFlight()).toBe(0);
});

test('inside a plugin it covers that plugin alone, injected requests too', async () => {
  const { root, counts } = await setUpHttp();
  const app = Fastify().get('/outside', ok);
  app.register(async (child) => child.register(fastifyMetrics(root)).get('/inside', ok));
  for (const path of ['/outside', '/inside']) await app.inject(path);
  expect(counts()).toEqual({ 'GET /inside 200 -': 1 });
});

test('with the server instrumented too, each request counts once, also one that no hook sees', async () => {
  const { root, counts, inFlight } = await setUpHttp();
  const app = Fastify().register(fastifyMetrics(root)).register(fastifyMetrics(root));
  instrumentServer(root, app.server);
  app.get('/users/:id', ok).get('/slow', () => new Promise(() => {}));
  const { ask, send } = await listen(app);
  for (const path of ['/users/1', '/users/%E0']) await ask(path);
  const socket = send('/slow', '/slow');
  await eventually(() => expect(inFlight()).toBe(2));
  socket.destroy();
  const expected = { 'GET /users/:id 200 -': 1, 'GET - 400 -': 1, 'GET /slow - aborted': 2 };
  await eventually(() => expect([counts(), inFlight()]).toEqual([expected, 0]));
});
