import type { Mode } from './plan.js';

// At 10 ms or more a step, this covers one report and one pause of a slow server.
const STEPS_IN_FLIGHT: number = 150;

/**
 * Counts the steps of work whose StatsD counts the docs admit to losing: those that a server had not
 * read when it stopped, and over UDP also those sent while it was down.
 */
export class Exposure {
  steps: number = 0;
  mode: Mode = 'ok';
  private readonly protocol: 'udp' | 'tcp';
  private unread: number = 0;
  private kept: number = 0;
  private sinceSlow: number = Infinity;

  constructor(protocol: 'udp' | 'tcp') {
    this.protocol = protocol;
  }

  step(): void {
    this.sinceSlow = this.mode === 'slow' && this.protocol === 'tcp' ? 0 : this.sinceSlow + 1;
    if (this.mode === 'stopped') {
      // TCP keeps what is recorded meanwhile, and sends it to the next server, which may stop too.
      this.steps += this.unread + (this.protocol === 'udp' ? 1 : 0);
      this.unread = 0;
      this.kept += this.protocol === 'tcp' ? 1 : 0;
    } else if (this.kept > 0) {
      [this.unread, this.kept] = [this.kept + 1, 0];
    } else
      this.unread =
        this.sinceSlow < STEPS_IN_FLIGHT ? this.unread + 1 : Math.min(this.unread + 1, STEPS_IN_FLIGHT);
  }
}
