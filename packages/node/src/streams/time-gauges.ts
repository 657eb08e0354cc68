import type { Clock, MetricGroup } from '@scopemetrics/core';
import { repeat } from '@scopemetrics/core/reporter';
import type { StateTimer, Totals } from './state-timer.js';

const TICK: number = 1000;
const TICKS_IN_WINDOW: number = 10;

const SHARES = [
  ['busy', 'accumulateBusyTimeMs', 'at work on records'],
  ['idle', 'accumulateIdleTimeMs', 'waiting for records'],
  ['backPressured', 'accumulateBackPressuredTimeMs', 'waiting for later stages'],
] as const;

/** Reports a timer under Flink's names. Returns a function that stops its ticks. */
export function addTimeGauges(group: MetricGroup, timer: StateTimer, clock: Clock): () => void {
  const history: Totals[] = [timer.read()];
  const stop = repeat(clock, TICK, (): void => {
    if (history.push(timer.read()) > TICKS_IN_WINDOW) history.shift();
  });

  for (const [share, accumulated, meaning] of SHARES) {
    const perSecond = (): number => {
      const [first, last] = [history[0] as Totals, timer.read()];
      if (last.time === first.time) return share === 'idle' ? 1000 : 0;
      return Math.round((1000 * (last[share] - first[share])) / (last.time - first.time));
    };
    group.gauge(`${share}TimeMsPerSecond`, perSecond, {
      description: `Time of each recent second spent ${meaning}`,
      unit: 'ms/s',
    });
    group.gauge(accumulated, (): number => Math.round(timer.read()[share]), {
      description: `Time in all spent ${meaning}`,
      unit: 'ms',
      aggregate: 'sum',
    });
  }
  return stop;
}
