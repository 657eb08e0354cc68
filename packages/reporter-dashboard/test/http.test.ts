import { inspect } from 'node:util';
import { MetricRegistry } from '@scopemetrics/core';
import { DashboardReporter } from '@scopemetrics/reporter-dashboard';
import express from 'express';
import { describe, expect, test } from 'vitest';
import { rawStatus, serve, setUp, taskManagerIn } from './support.js';

describe('its own server', () => {
  test('is on loopback, and serves the page with a strict policy and no inline code', async () => {
    const { dashboard } = await setUp();
    expect(dashboard.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const response = await fetch(dashboard.url);
    const policy = response.headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(policy).not.toMatch(/unsafe|\*|data:/);
    expect(response.headers.get('referrer-policy')).toBe('no-referrer');
    expect(response.headers.get('access-control-allow-origin')).toBeNull();
    expect(await response.text()).not.toMatch(/<script(?![^>]* src=)|<style| style=| on\w+=|https?:/);
    expect(await (await fetch(`${dashboard.url}_page/uplot.js`)).text()).toContain('uPlot');
  });

  test('is read-only', async () => {
    const { dashboard } = await setUp();
    for (const method of ['POST', 'PUT', 'DELETE', 'OPTIONS']) {
      const response = await fetch(`${dashboard.url}query`, { method });
      expect([response.status, response.headers.get('allow')]).toEqual([405, 'GET, HEAD']);
    }
    expect((await fetch(`${dashboard.url}query`, { method: 'HEAD' })).status).toBe(200);
  });

  test.each([
    '/nothing',
    '/x/query',
    '/_page/missing.js',
    '/_page/../index.js',
    '/_page/..%2Findex.js',
    '/_page/main.ts',
  ])('has nothing at %s', async (path) =>
    expect(await rawStatus((await setUp()).dashboard.url, { path })).toBe(404),
  );

  test('takes the next port of a range, and fails loudly on a port in use', async () => {
    const taken = Number(new URL((await setUp()).dashboard.url).port);
    await expect(setUp({ port: taken })).rejects.toThrow('already in use');
    const { dashboard } = await setUp({ port: `${taken}-${Math.min(65_535, taken + 50)}` });
    expect(Number(new URL(dashboard.url).port)).toBeGreaterThan(taken);
  });

  test('stops with the registry, but not for a second registry that it refused', async () => {
    const { registry, dashboard, get } = await setUp();
    const { url } = dashboard;
    await expect(new MetricRegistry().addReporter(dashboard)).rejects.toThrow('in a registry already');
    expect(await get('jobs/metrics')).toEqual([]);
    await registry.close();
    await expect(fetch(url)).rejects.toThrow();
    expect(() => dashboard.url).toThrow('not in a registry');
    expect((await fetch(await serve(dashboard.handler))).status).toBe(503);
  });
});

describe.each([
  ['its own server', async (dashboard) => dashboard.url],
  ['a mounted handler', async (dashboard) => `${await serve(dashboard.handler)}/ops/`],
])('access to %s', (_title, urlOf) => {
  test('needs a loopback name or an allowed one in the Host header', async () => {
    const url = await urlOf((await setUp({ allowedHosts: ['Ops.example'] })).dashboard);
    const statusAs = (host: string, route = 'query') => rawStatus(url + route, { headers: { host } });
    for (const host of [
      'localhost:1',
      'LOCALHOST',
      'app.localhost',
      '127.0.0.1',
      '[::1]:80',
      'ops.example:443',
    ]) {
      expect(await statusAs(host), host).toBe(200);
    }
    for (const host of [
      'a.example',
      'localhost.example',
      '127.0.0.1.example',
      'notlocalhost',
      'a@localhost',
    ]) {
      expect([await statusAs(host), await statusAs(host, '')], host).toEqual([403, 403]);
    }
  });

  test('needs the token for all data, and only in the header', async () => {
    const { dashboard, diagnostics } = await setUp({ token: 's3cret' });
    const url = await urlOf(dashboard);
    for (const route of ['query', 'jobs/metrics', '_page/live', '_page/tree', '_page/candidates']) {
      const statusWith = async (authorization: string) =>
        (await fetch(url + route, { headers: { authorization } })).status;
      const headers = ['', 'Bearer', 'Bearer s3cre', 'Bearer s3crett', 'Basic s3cret', 'bearer s3cret'];
      expect(await Promise.all(headers.map(statusWith))).toEqual([401, 401, 401, 401, 401, 200]);
    }
    expect((await fetch(`${url}query?token=s3cret`)).status).toBe(401);
    const page = await fetch(url);
    expect(page.status).toBe(200);
    expect(
      [await page.text(), dashboard.url, inspect(dashboard, { depth: 3 }), inspect(diagnostics)].join(),
    ).not.toContain('s3cret');
  });
});

describe.each([
  ['node:http', '/ops/metrics', (handler) => handler],
  ['Express', '/ops/metrics', (handler) => express().use('/ops/metrics', handler)],
  ['Express, with a slash', '/ops', (handler) => express().use('/ops/', handler)],
  ['an Express router', '/a/b', (handler) => express().use('/a', express.Router().use('/b', handler))],
  ['Express, at the root', '', (handler) => express().use(handler)],
])('mounted in %s', (_title, path, mount) => {
  test('serves the page with or without a slash, its files and the queries', async () => {
    const { root, dashboard } = await setUp({ port: false });
    expect(() => dashboard.url).toThrow('port: false');
    taskManagerIn(root).counter('n');
    const base = (await serve(mount(dashboard.handler))) + path;
    for (const url of [base, `${base}/`]) {
      const page = await fetch(url);
      expect([page.url, page.headers.get('content-type')]).toEqual([`${base}/`, 'text/html; charset=utf-8']);
    }
    expect((await fetch(`${base}/_page/layout.css`)).headers.get('content-type')).toContain('text/css');
    expect(await (await fetch(`${base}/taskmanagers/tm/metrics`)).json()).toEqual([{ id: 'n' }]);
    expect((await (await fetch(`${base}/query`)).json()).total).toBe(1);
    expect((await fetch(`${base}/_page/nothing`)).status).toBe(404);
  });
});

test.each([
  [{ port: 70_000 }, 'option "port" is 70000'],
  [{ host: '' }, 'option "host"'],
  [{ token: '' }, 'option "token"'],
  [{ token: 'two words' }, 'option "token" is not valid'],
  [{ allowedHosts: ['a:80'] }, 'without ports'],
  [{ prot: 1 }, 'unknown option "prot"'],
])('the options %j are refused', (options, message) => {
  expect(() => new DashboardReporter(options)).toThrow(message);
});
