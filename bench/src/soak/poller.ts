import { setTimeout } from 'node:timers/promises';

/** Scrapes and queries the application until stopped, hanging up on every third round. */
export class Poller {
  scrapes: number = 0;
  readonly faults: string[] = [];
  private running: Promise<void> | undefined;
  private steady: number = 0;

  start(urls: readonly string[]): void {
    this.running = Promise.resolve().then(async (): Promise<void> => {
      for (let round = 0; this.running !== undefined; round++) {
        for (const url of urls)
          await this.poll(url, round % 3 === 0).catch((error: Error): number =>
            this.faults.push(`${url}: ${error.message}`),
          );
        await setTimeout(100);
      }
    });
  }

  async stop(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    await running;
  }

  private async poll(url: string, hangsUp: boolean): Promise<void> {
    const response = await fetch(url, { signal: AbortSignal.timeout(20_000) });
    if (response.status !== 200) throw new Error(`status ${response.status}`);
    if (hangsUp) return response.body?.cancel();
    const [, steady] = /^steady_total (\d+)$/m.exec(await response.text()) ?? [];
    if (steady === undefined) return;
    if (Number(steady) < this.steady) throw new Error(`a counter fell from ${this.steady} to ${steady}`);
    this.steady = Number(steady);
    this.scrapes++;
  }
}
