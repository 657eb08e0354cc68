import { ExponentialMovingMeter, SlidingWindowHistogram } from '@scopemetrics/core';
import { describe, expect, test, vi } from 'vitest';
import { setUp, silent } from './set-up.js';

const fail = () => {
  throw new Error('broken');
};

describe('recording', () => {
  const recorders = {
    counter: (root) => [root.counter('m'), 'inc'],
    upDownCounter: (root) => [root.upDownCounter('m'), 'dec'],
    distribution: (root) => [root.distribution('m'), 'update'],
    histogram: (root) => [root.histogram('m'), 'update'],
    slidingWindow: (root) => [root.histogram('m', new SlidingWindowHistogram(3)), 'update'],
    meter: (root) => [root.meter('m'), 'markEvent'],
    meterView: (root) => [root.meter('m', root.counter('c')), 'markEvent'],
    movingMeter: (root) => [root.meter('m', new ExponentialMovingMeter()), 'markEvent'],
  };

  test.each(Object.keys(recorders))(
    'a %s leaves out bad values, counts them and names itself once',
    async (sort) => {
      const { root, reporter, diagnostics } = await setUp({ selfMetrics: true });
      const [metric, method] = recorders[sort](root);
      const bad = [
        NaN,
        Infinity,
        -Infinity,
        '3',
        null,
        {},
        Symbol('x'),
        Object.create(null),
        [1],
        { valueOf: fail },
      ];
      for (const value of bad) metric[method](value);
      await Promise.resolve();
      expect(reporter.value('m')).toBe(0);
      expect(diagnostics).toEqual([
        { code: 'invalid-value', message: expect.stringContaining('"m" ignored NaN') },
      ]);
      expect(reporter.value('scopemetrics.code.invalid-value.diagnostics')).toBe(bad.length);
    },
  );

  test('bigints count as numbers, but no meter goes back', async () => {
    const { root } = await setUp();
    root.counter('c').inc(3n);
    root.histogram('h').update(4n);
    for (const n of [5n, -1n, -1]) root.meter('m').markEvent(n);
    expect([root.counter('c').getCount(), root.histogram('h').getSum(), root.meter('m').getCount()]).toEqual([
      3, 4, 5,
    ]);
  });
});

describe('a counter that decreases', () => {
  test('is announced again as up/down, with every series of its name, for good', async () => {
    const { registry, root, reporter, diagnostics } = await setUp();
    const counterOf = (job) => root.addGroup('job', job).counter('n');
    counterOf('a').inc(5);
    counterOf('b').inc(2);
    root.counter('n');
    const events = [];
    const note = (what) => (metric) => events.push(`${what} ${metric.kind} ${metric.getCount()}`);
    await registry.addReporter({ notifyOfAddedMetric: note('add'), notifyOfRemovedMetric: note('remove') });
    events.length = 0;

    counterOf('a').dec();
    counterOf('b').inc(-1);
    expect(events).toEqual([
      'remove counter 5',
      'remove counter 2',
      'add upDownCounter 5',
      'add upDownCounter 2',
    ]);
    expect([reporter.value('job.a.n'), reporter.value('job.b.n'), reporter.get('n').kind]).toEqual([
      4,
      1,
      'counter',
    ]);
    root.addGroup('job').close();
    expect(counterOf('c').kind).toBe('upDownCounter');
    expect(diagnostics).toEqual([
      { code: 'counter-decreased', message: expect.stringContaining('upDownCounter') },
    ]);
  });

  test('is not one that is decreased by nothing, or through an old handle', async () => {
    const { root, codes } = await setUp();
    const old = root.counter('n');
    root.remove('n');
    root.counter('n').dec(0);
    old.dec();
    expect([root.counter('n').kind, old.getCount(), codes()]).toEqual(['counter', -1, []]);
  });

  test('may be a custom one that said it would not', async () => {
    const { root, reporter } = await setUp();
    let count = 5;
    root.counter('n', { monotonic: true, getCount: () => count });
    expect(reporter.value('n')).toBe(5);
    count = 3;
    expect([reporter.value('n'), reporter.get('n').kind]).toEqual([5, 'counter']);
    await Promise.resolve();
    expect([reporter.value('n'), reporter.get('n').kind]).toEqual([3, 'upDownCounter']);
  });
});

describe('custom metrics', () => {
  test('are handed back, and a counter is up/down unless it says otherwise', async () => {
    const { root, reporter } = await setUp();
    const custom = { getCount: () => 2 };
    expect(root.counter('c', custom, { unit: 'By' })).toBe(custom);
    expect(root.counter('c')).toBe(custom);
    expect(reporter.get('c').kind).toBe('upDownCounter');
    expect(reporter.metrics[0].group.getMetadata('c')).toEqual({ unit: 'By' });
  });

  test('that fail keep their last count', async () => {
    const { root, reporter, codes } = await setUp();
    const once = () => vi.fn(fail).mockReturnValueOnce(4);
    root.counter('c', { getCount: once() });
    root.meter('m', { getCount: once(), getRate: fail });
    root.histogram('h', { getCount: once(), getStatistics: fail });
    for (const name of ['c', 'm', 'h']) expect([reporter.value(name), reporter.value(name)]).toEqual([4, 4]);
    expect([reporter.get('m').getRate(), reporter.get('h').getStatistics().mean]).toEqual([NaN, NaN]);
    expect(codes()).toEqual(Array(3).fill('read-failed'));
  });

  test('that are reset carry on from their totals', async () => {
    const { root, reporter } = await setUp();
    let [count, sum] = [4, 40];
    root.histogram('h', { getCount: () => count, getSum: () => sum, getStatistics: fail });
    const totals = () => [reporter.get('h').getCount(), reporter.get('h').getSum()];
    expect(totals()).toEqual([4, 40]);
    [count, sum] = [1, 7];
    expect(totals()).toEqual([5, 47]);
  });

  test('that fail on a tick stop no other meter', async () => {
    const { root, clock } = await setUp();
    root.meter('bad', { getCount: fail });
    const good = root.meter('good', root.counter('c'));
    good.markEvent(10);
    clock.advance('5s');
    expect(good.getRate()).toBe(2);
  });
});

describe('gauges', () => {
  test('hold any type, and nothing until set', async () => {
    const { root } = await setUp();
    const gauge = root.gauge('g', { unit: 'By' });
    expect(gauge.getValue()).toBeUndefined();
    for (const value of [1.5, 'up', null, 2, { a: 1 }]) {
      gauge.set(value);
      expect(gauge.getValue()).toBe(value);
    }
  });

  test('take the newest callback', async () => {
    const { root, reporter, codes } = await setUp();
    const first = root.gauge('g', () => 1);
    const source = {
      held: 2,
      getValue() {
        return this.held;
      },
    };
    expect(root.gauge('g', source)).toBe(first);
    expect([reporter.value('g'), codes()]).toEqual([2, []]);
  });

  test('that throw, reject or never settle have no value, and are named', async () => {
    const { root, reporter, diagnostics, clock } = await setUp();
    root.gauge('throws', fail);
    root.gauge('rejects', async () => fail());
    root.polledGauge('pollRejects', async () => fail());
    root.polledGauge('hangs', () => new Promise(() => {}), { interval: '1s' });
    await clock.advanceAsync('1s');
    for (const name of reporter.identifiers) {
      expect(reporter.value(name)).toBeUndefined();
      expect(diagnostics).toContainEqual(
        expect.objectContaining({ code: 'read-failed', message: expect.stringContaining(`"${name}"`) }),
      );
    }
  });

  test('that are polled keep the last answer, and stop when removed', async () => {
    const { root, clock } = await setUp();
    const poll = vi.fn().mockResolvedValueOnce(1).mockRejectedValueOnce(new Error('no')).mockResolvedValue(3);
    const gauge = root.polledGauge('g', poll, { interval: '1s' });
    const values = [];
    for (const step of [0, 1000, 1000]) {
      await clock.advanceAsync(step);
      values.push(gauge.getValue());
    }
    expect(values).toEqual([1, 1, 3]);
    root.remove('g');
    expect(clock.pendingTimers).toBe(0);
  });

  test('that hang are asked again only after five intervals', async () => {
    const { root, clock } = await setUp();
    const poll = vi
      .fn()
      .mockReturnValueOnce(new Promise(() => {}))
      .mockResolvedValue(2);
    const gauge = root.polledGauge('g', poll, { interval: '1s' });
    await clock.advanceAsync('4s');
    expect(poll).toHaveBeenCalledTimes(1);
    await clock.advanceAsync('1s');
    expect(gauge.getValue()).toBe(2);
  });
});

test('a distribution keeps five statistics, and merges', async () => {
  const distribution = (await setUp()).root.distribution('d');
  expect(distribution.getStatistics()).toEqual({ sum: 0, count: 0, min: NaN, max: NaN, mean: NaN });
  distribution.update(-2);
  distribution.merge({ count: 2, sum: 11, min: 5, max: 6 });
  distribution.merge({ count: 1, sum: NaN, min: 5, max: 6 });
  expect(distribution.getStatistics()).toEqual({ sum: 9, count: 3, min: -2, max: 6, mean: 3 });
});

test('a meter made between ticks divides by the time it has covered', async () => {
  const { root, clock } = await setUp();
  root.meter('first');
  clock.advance('3s');
  root.meter('late').markEvent(8);
  clock.advance(1999);
  root.meter('last').markEvent();
  clock.advance(1);
  expect([root.meter('late').getRate(), root.meter('last').getRate()]).toEqual([4, 0]);
});

test('moving rates start at the first rate, and fall by 1/e over their time', async () => {
  const { root, clock } = await setUp();
  const meter = root.meter('m', new ExponentialMovingMeter());
  meter.markEvent(15);
  clock.advance('65s');
  expect(meter.getRate()).toBeCloseTo(3 / Math.E, 9);
  expect(meter.getFiveMinuteRate()).toBeCloseTo(3 * Math.exp(-1 / 5), 9);
  expect(meter.getFifteenMinuteRate()).toBeCloseTo(3 * Math.exp(-1 / 15), 9);
});

test('exemplars come from the source, and a failing source loses no count', async () => {
  let source = () => ({ trace_id: 'abc' });
  const { root, clock, codes, registry } = await setUp({ exemplars: () => source() });
  await registry.addReporter({ ...silent });
  const [counter, histogram] = [root.counter('c'), root.histogram('h', { buckets: [1] })];
  for (const [value, next] of [
    [0.5, () => undefined],
    [2, fail],
    [3, fail],
  ]) {
    counter.inc(value);
    histogram.update(value);
    source = next;
  }
  const expected = [{ labels: { trace_id: 'abc' }, value: 0.5, time: clock.wallTime() }];
  expect([counter.getExemplars(), histogram.getExemplars()]).toEqual([expected, expected]);
  expect([counter.getCount(), histogram.getCount(), codes()]).toEqual([
    5.5,
    3,
    ['exemplar-failed', 'exemplar-failed'],
  ]);
  expect((await setUp()).root.counter('c').getExemplars).toBeUndefined();
});
