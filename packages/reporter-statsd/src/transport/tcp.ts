import { untilAborted } from '@scopemetrics/core/reporter';
import type { Settings } from '../settings.js';
import { Connection } from './connection.js';
import type { Outcome, Transport } from './transport.js';

export class TcpTransport implements Transport {
  private readonly settings: Settings;
  private connection: Connection | undefined = undefined;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  async send(packet: string, signal: AbortSignal): Promise<Outcome> {
    let isWriting = false;
    try {
      if (this.connection === undefined || this.connection.failure !== undefined) {
        this.connection = new Connection({
          protocol: 'tcp',
          host: this.settings.host,
          port: this.settings.port,
        });
        await untilAborted(this.connection.connected(), signal);
      }
      isWriting = true;
      await untilAborted(this.connection.send(packet), signal);
      return 'sent';
    } catch (error) {
      // Also at the deadline, because a write that is left waiting would keep the process alive.
      this.close();
      if (isWriting && error === signal.reason) return 'interrupted';
      throw error;
    }
  }

  close(): void {
    this.connection?.close();
  }
}
