import type { ReporterContext, SeriesReading } from '@scopemetrics/core';
import { TimeSlicer } from '@scopemetrics/core/reporter';
import { Encoder } from './encoder.js';
import { Pacer } from './pacer.js';
import { Packer } from './packer.js';
import type { Progress, SeriesStore, Table } from './series-store.js';
import type { Settings } from './settings.js';
import type { Transport } from './transport/transport.js';

/** What a reporter holds while it is open. */
export interface Session {
  readonly context: ReporterContext;
  readonly store: SeriesStore;
  readonly transport: Transport;
}

// Reading a gauge or a histogram may take any time, so the clock is checked after each.
const COSTLY: number = 16;

/** One pass over the series. It holds a packet or two at a time, and sends them one by one. */
export class Report {
  private readonly session: Session;
  private readonly signal: AbortSignal;
  private readonly number: number;
  private readonly slicer: TimeSlicer;
  private readonly packer: Packer;
  private readonly encoder: Encoder;
  private readonly pacer: Pacer | undefined;
  private readonly seriesCount: number;
  private seriesRead: number = 0;

  constructor(session: Session, { dialect, protocol, maxPacketSize }: Settings, signal: AbortSignal) {
    this.session = session;
    this.signal = signal;
    this.number = ++session.store.report;
    this.slicer = new TimeSlicer(signal);
    // On a stream, the last line has a newline too.
    this.packer = new Packer(protocol === 'tcp' ? maxPacketSize - 1 : maxPacketSize);
    this.encoder = new Encoder(dialect, this.packer, session.context);
    this.pacer = protocol === 'udp' ? new Pacer(session.context.timeout) : undefined;
    this.seriesCount = session.store.size;
  }

  // Series carry their own place in the round. A kept Map iterator would be simpler, but it holds on to
  // every table that the Map outgrows while the backend is down.
  async run(): Promise<void> {
    const { store } = this.session;
    if (store.roundStart < this.number) {
      await this.sendThoseBefore(store.roundStart);
      store.roundStart = this.number;
    }
    await this.sendThoseBefore(this.number);
    store.roundStart = this.number + 1;
  }

  /** Sends the series that no report from `first` on has dealt with. */
  private async sendThoseBefore(first: number): Promise<void> {
    for (const table of this.session.store.tables) {
      for (const key of table.metrics.keys()) {
        const reading = table.read(key) as SeriesReading<Progress>;
        const isDue = reading.data.report < first;
        if (isDue) this.write(table, key, reading);
        if (this.packer.ready.length > 0) await this.sendReady();
        if (this.slicer.isDue(isDue && reading.metric.kind !== 'counter' ? COSTLY : 1))
          await this.slicer.pause();
      }
    }
    this.packer.seal();
    await this.sendReady();
  }

  private write(table: Table, key: string, reading: SeriesReading<Progress>): void {
    const { store, context } = this.session;
    const pointsBefore = this.packer.points;
    this.seriesRead++;
    if (!store.givesWay(table, key)) this.encoder.write(key, reading);
    // A counter that gives way keeps its delta for as long as it lives.
    else if (reading.removed || reading.metric.kind !== 'counter') context.countDropped(1);
    // Idle series would otherwise pile up behind a packet that never fills.
    if (this.packer.points === pointsBefore) this.finish(reading);
    else this.packer.afterSending((): void => this.finish(reading));
  }

  private finish(reading: SeriesReading<Progress>): void {
    reading.data.report = this.number;
    if (reading.removed) reading.commit();
  }

  private async sendReady(): Promise<void> {
    const { transport, context } = this.session;
    for (const packet of this.packer.ready.splice(0)) {
      await this.pacer?.wait(packet.bytes, this.seriesRead / this.seriesCount);
      this.signal.throwIfAborted();
      // Part of an interrupted packet may yet arrive, so to send it again could count twice.
      if ((await transport.send(packet.text, this.signal)) === 'interrupted')
        context.countDropped(packet.points);
      for (const effect of packet.whenSent) effect();
    }
  }
}
