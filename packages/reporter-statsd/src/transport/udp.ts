import type { Clock } from '@scopemetrics/core';
import { untilAborted } from '@scopemetrics/core/reporter';
import type { Settings } from '../settings.js';
import { AddressCache } from './address-cache.js';
import { Connection } from './connection.js';
import type { Outcome, Transport } from './transport.js';

export class UdpTransport implements Transport {
  private readonly port: number;
  private readonly addresses: AddressCache;
  private address: string | undefined = undefined;
  private connection: Connection | undefined = undefined;
  /** The address is checked once for each report. */
  private isChecked: boolean = false;

  constructor({ host, port, cacheDnsTtl }: Settings, clock: Clock) {
    this.port = port;
    this.addresses = new AddressCache(host, cacheDnsTtl, clock);
  }

  async send(packet: string, signal: AbortSignal): Promise<Outcome> {
    if (!this.isChecked) {
      const address = await untilAborted(this.addresses.get(), signal);
      if (address !== this.address) this.close();
      this.address = address;
      this.isChecked = true;
    }
    if (this.connection === undefined || this.connection.failure !== undefined) {
      this.connection = new Connection({ protocol: 'udp', host: this.address, port: this.port });
    }
    // A datagram does not wait for the server, so its true outcome is worth more than the deadline.
    await this.connection.send(packet);
    return 'sent';
  }

  rest(): void {
    this.isChecked = false;
  }

  close(): void {
    this.connection?.close();
  }
}
