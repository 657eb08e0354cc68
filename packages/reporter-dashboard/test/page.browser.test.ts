import { MetricRegistry } from '@scopemetrics/core';
import { InMemoryReporter } from '@scopemetrics/core/testing';
import express from 'express';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
// The build, because the page's scripts exist only there.
import { DashboardReporter } from '../dist/index.js';
import { launchChromium } from './browser.js';
import { serve } from './support.js';

let browser: Awaited<ReturnType<typeof launchChromium>>;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 100 });

/** A dashboard and a blank tab. The test fails on any script error, policy violation or unexpected console error. */
async function setUp(options = {}, expectedErrors = /^$/) {
  const registry = new MetricRegistry({ onDiagnostic() {} });
  const dashboard = new DashboardReporter({ port: 0, ...options });
  const handle = await registry.addReporter(dashboard);
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  const problems = [];
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('dialog', (dialog) => problems.push(`dialog: ${dialog.message()}`));
  page.on('console', (message) => {
    if (message.type() === 'error' && !expectedErrors.test(message.text())) problems.push(message.text());
  });
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) =>
      console.error(`violated ${event.violatedDirective}`),
    ),
  );
  onTestFinished(async () => {
    await page.close();
    await registry.close();
    expect(problems).toEqual([]);
    expect(requests.filter((url) => !url.startsWith('http://127.0.0.1:'))).toEqual([]);
  });
  return {
    registry,
    root: registry.root,
    dashboard,
    handle,
    page,
    requests,
    rows: () => page.locator('.row .text').allTextContents(),
    charts: () => page.locator('.chart h3').allTextContents(),
    text: (selector: string) => page.locator(selector).first().innerText(),
    click: (name) => page.getByRole('treeitem', { name }).click(),
  };
}

function addQueues(root) {
  const depths = { welcome: 5, digest: 7 };
  for (const name of Object.keys(depths)) {
    root
      .addGroup('mail')
      .addGroup('queue', name)
      .gauge('depth', () => depths[name]);
  }
  root.addGroup('http').counter('requests');
  return depths;
}

test('search, open a chart, see it update, and see a closed group vanish', async () => {
  const { root, dashboard, page, rows, charts, text, click } = await setUp();
  const depths = addQueues(root);
  await page.goto(`${dashboard.url}#charts=`);
  await eventually(rows).toEqual(['http', 'mail']);

  await page.getByRole('searchbox').fill('WELC');
  await eventually(rows).toEqual(['mail', 'welcome', 'depth']);
  await click('depth');
  await eventually(charts).toEqual(['depth']);
  await eventually(() => text('.legend')).toBe('5');
  const picture = () => page.locator('.chart canvas').evaluate((canvas) => canvas.toDataURL());
  const before = await picture();
  depths.welcome = 42;
  await eventually(() => text('.legend')).toBe('42');
  await eventually(async () => (await picture()) === before).toBe(false);

  await page.getByRole('searchbox').fill('depth');
  await eventually(rows).toEqual(['mail', 'digest', 'depth', 'welcome', 'depth']);
  root.addGroup('mail').addGroup('queue', 'welcome').close();
  await eventually(rows).toEqual(['mail', 'digest', 'depth']);
  await eventually(() => text('.chart .message')).toBe('Removed from the registry');
  await page.getByRole('searchbox').fill('welcome');
  await eventually(() => text('#matches')).toBe('Nothing matches');
});

test('with nothing chosen, counters show as rates, histograms as quantiles, and operators side by side', async () => {
  const { root, dashboard, page, charts, text } = await setUp();
  const at = (perSecond: number) => ({
    monotonic: true,
    getCount: () => (perSecond * performance.now()) / 1000,
  });
  for (const name of ['still', 'fixed', 'frozen']) root.gauge(name).set(1);
  root.counter('sent', at(500));
  const latency = root.timer('latency');
  const recording = setInterval(() => latency.update(0.25), 20);
  onTestFinished(() => clearInterval(recording));
  latency.update(0.25);
  for (const [name, backPressured] of Object.entries({ read: 800, parse: 300, write: 0 })) {
    const group = root.addGroup('etl').addGroup('operator_name', name);
    group.counter('numRecordsOut', at(2000));
    group.gauge('backPressuredTimeMsPerSecond', () => backPressured);
  }
  await page.goto(dashboard.url);
  await eventually(() => text('.chart:has-text("sent") .entry')).toBe('500/s');
  await eventually(() => text('.chart:has-text("latency") .legend')).toMatch(
    /p50 250 ms\s+p95 250 ms\s+p99 250 ms/,
  );
  expect(await charts()).toEqual(['sent', 'latency', 'numRecordsOut', 'still']);
  expect(await page.locator('.operator h3').allTextContents()).toEqual(['read', 'parse', 'write']);
  expect(await page.locator('.pressure').allTextContents()).toEqual([
    'High back-pressure',
    'Low back-pressure',
    'No back-pressure',
  ]);
  await eventually(() => text('.operator .flow')).toContain('2k/s');
  await page.getByRole('button', { name: 'parse' }).click();
  await eventually(charts).toEqual(['numRecordsOut', 'backPressuredTimeMsPerSecond']);
});

test('the selection lives in the URL, and details name the metric in each reporter', async () => {
  const { registry, root, dashboard, page, rows, charts, text, click } = await setUp();
  const naming = () =>
    Object.assign(new InMemoryReporter(), { nameOf: (_metric, name) => `backend_${name}` });
  await registry.addReporter(naming(), { name: 'all' });
  await registry.addReporter(naming(), { name: 'picky', includes: ['http'] });
  addQueues(root);
  await page.goto(`${dashboard.url}#q=requests`);
  await click('requests');
  await page.getByRole('searchbox').fill('digest');
  await click('depth');
  await eventually(charts).toEqual(['requests', 'depth']);

  await page.reload();
  await eventually(charts).toEqual(['requests', 'depth']);
  await eventually(rows).toEqual(['mail', 'digest', 'depth']);
  expect(await page.getByRole('searchbox').inputValue()).toBe('digest');
  await eventually(() => text('#details')).toMatch(
    /mail\.queue\.digest\.depth.*all\s+backend_depth\s+picky\s+Not sent.*queue\s+digest/s,
  );
  await page.goBack();
  await eventually(charts).toEqual(['requests']);
  await page.goto(`${dashboard.url}#charts=abc,<b>&show=%`);
  await eventually(charts).toEqual(['Unknown metric']);
});

test('the keyboard is enough', async () => {
  const { root, dashboard, page, rows, charts } = await setUp();
  addQueues(root);
  const focused = () => page.evaluate(() => document.activeElement.title || document.activeElement.id);
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.goto(`${dashboard.url}#charts=`);
  await eventually(rows).toEqual(['http', 'mail']);
  await press('/', 'ArrowDown', 'End', 'ArrowRight');
  await eventually(rows).toEqual(['http', 'mail', 'digest', 'welcome']);
  await press('ArrowRight', 'ArrowDown', 'Enter');
  await eventually(rows).toContain('depth');
  await press('ArrowDown', 'Space');
  await eventually(charts).toEqual(['depth']);
  expect(await page.getByRole('treeitem', { selected: true }).count()).toBe(1);
  await press('ArrowLeft');
  expect(await focused()).toBe('queue welcome');

  root.addGroup('mail').addGroup('queue', 'welcome').close();
  await eventually(focused).toBe('queue digest');
  await press('Tab', 'Tab', 'Tab', 'Enter');
  await eventually(charts).toEqual([]);
  expect(await focused()).toBe('charts-title');
});

test('hostile names, values and diagnostics stay text', async () => {
  const { registry, root, dashboard, page, rows, text } = await setUp();
  const hostile = '"><img src=x onerror=alert(1)><script>alert(2)</script>';
  await registry.addReporter(Object.assign(new InMemoryReporter(), { nameOf: () => hostile }), {
    name: hostile,
  });
  const group = root.addGroup(hostile, hostile).addGroup('operator_name', hostile);
  group.gauge(hostile, () => hostile, { description: hostile, unit: hostile });
  group.gauge('numRecordsIn', () => {
    throw new Error(hostile);
  });
  root.addGroup('__proto__', '\ud800').counter('constructor');
  await page.goto(`${dashboard.url}#q=${encodeURIComponent(hostile)}`);
  await eventually(rows).toEqual([hostile, hostile, hostile, 'numRecordsIn']);
  await page.locator('.row.metric').first().click();
  for (const selector of ['.chart h3', '.chart .message', '.operator h3', '#details', '#diagnostics']) {
    await eventually(() => text(selector)).toContain(hostile);
  }
  expect(await page.locator('#app :is(img, script)').count()).toBe(0);
  await page.getByRole('searchbox').fill('__proto__');
  await eventually(rows).toContain('constructor');
  await page.locator('.row.metric').click();
  await eventually(() => text('#details dl.paired')).toContain('__proto__');
});

test('the empty and disconnected states are clear, and the page recovers', async () => {
  const { registry, root, dashboard, handle, page, text } = await setUp({ port: false }, /Failed to load/);
  let isDown = false;
  const url = await serve((request, response) =>
    isDown ? response.destroy() : dashboard.handler(request, response),
  );
  await page.goto(url);
  await eventually(() => text('#matches')).toBe('No metrics yet');
  expect(await page.getByText('Nothing is charted yet').isVisible()).toBe(true);
  const gauge = root.gauge('level');
  gauge.set(3);
  await eventually(() => text('.legend')).toBe('3');

  isDown = true;
  await eventually(() => text('#status')).toBe('Disconnected');
  expect(await page.getByRole('alert').innerText()).toMatch(/not answering.*What you see is from/);
  await handle.remove();
  gauge.set(4);
  await registry.addReporter(dashboard);
  isDown = false;
  await eventually(() => text('.legend')).toBe('4');
  expect([await text('#status'), await page.getByRole('alert').count()]).toEqual(['Live', 0]);
});

test('the token is asked for or taken from the fragment, and is in no URL afterwards', async () => {
  const token = 's3cret+/=';
  const { root, dashboard, page, requests, rows, text } = await setUp({ token }, /status of 401/);
  root.counter('n');
  await page.goto(dashboard.url);
  await page.locator('#token').fill('wrong é😀');
  await page.keyboard.press('Enter');
  await eventually(() => text('#token-problem')).toBe('That token was not accepted.');
  await page.locator('#token').fill(token);
  await page.keyboard.press('Enter');
  await eventually(rows).toEqual(['n']);
  await page.reload();
  await eventually(rows).toEqual(['n']);

  await page.goto(`${await serve(dashboard.handler)}/ops#token=${token}&q=n`);
  await eventually(rows).toEqual(['n']);
  expect(page.url()).toMatch(/\/ops\/#q=n$/);
  expect(requests.map((url) => url.split('#')[0]).join()).not.toContain('s3cret');
});

test('it works under a path of Express, in both themes and on a narrow screen', async () => {
  const { root, dashboard, page, charts } = await setUp({ port: false });
  addQueues(root);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.goto(`${await serve(express().use('/admin/metrics', dashboard.handler))}/admin/metrics`);
  await eventually(charts).toEqual(['depth']);
  const redOfBackground = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  expect(await redOfBackground()).toBeLessThan(50);
  await page.getByRole('button', { name: 'Light theme' }).click();
  await page.reload();
  await eventually(charts).toEqual(['depth']);
  expect(await redOfBackground()).toBeGreaterThan(200);
  await page.setViewportSize({ width: 360, height: 700 });
  await eventually(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test('with 100,000 series the page holds few rows, and finds any one', async () => {
  const { root, dashboard, page, rows, text, click } = await setUp();
  const users = root
    .addGroup('users')
    .labeled(['id'], (group) => group.gauge('score'), { maxGroups: Infinity });
  for (let id = 0; id < 100_000; id++) users.get(id).set(id % 1000);
  await page.goto(`${dashboard.url}#charts=`);
  await click('users');
  await click('Show more');
  await eventually(async () => (await rows()).length).toBe(502);
  await page.getByRole('searchbox').fill('id=99123');
  await eventually(rows).toEqual(['users', '99123', 'score']);
  await click('score');
  await eventually(() => text('.legend')).toBe('123');
});

test('a paused page asks for nothing, and history is bounded', async () => {
  const { root, dashboard, page, requests, text } = await setUp();
  root.gauge('level').set(1);
  await page.clock.install();
  await page.goto(dashboard.url);
  await eventually(() => text('.legend')).toBe('1');
  await page.getByRole('button', { name: 'Pause' }).click();
  await eventually(() => text('#status')).toBe('Paused');
  const readings = () => requests.filter((url) => url.includes('/live')).length;
  const before = readings();
  await page.clock.runFor(60_000);
  // As text, because the test runner would rewrite the import.
  const lengths = await page.evaluate(`import('./_page/history.js').then(({ History }) => {
    const history = new History('histogram');
    for (let time = 0; time < 1000; time++) history.add({ run: '', elapsed: time, time }, { p50: 1 });
    return [history.times, ...history.lines].map((line) => line.length);
  })`);
  expect([readings(), lengths]).toEqual([before, [300, 300, 300, 300]]);
  await page.getByRole('button', { name: 'Resume' }).click();
  await eventually(readings).toBeGreaterThan(before + 1);
});
