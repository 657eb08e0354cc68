import { isIP } from 'node:net';
import { OptionReader } from '@scopemetrics/core/reporter';
import { DIALECTS, type Dialect, FLINK } from './dialects.js';
import type { StatsDReporterOptions } from './options.js';

export interface Settings {
  readonly host: string;
  readonly port: number;
  readonly protocol: 'udp' | 'tcp' | 'uds';
  readonly path: string;
  readonly dialect: Dialect;
  /** Empty, or ends in a dot. */
  readonly prefix: string;
  readonly maxPacketSize: number;
  readonly cacheDnsTtl: number;
}

type Reader = OptionReader<StatsDReporterOptions>;

// An Ethernet frame's 1,500 bytes, less the largest IP header and the UDP header.
const UNFRAGMENTED_PACKET: number = 1432;
// What the Datadog Agent reads at once.
const LOCAL_PACKET: number = 8192;
const SMALLEST_PACKET: number = 64;
const LARGEST_DATAGRAM: number = 65_507;
// The native module would cut a longer path short without a word.
const LONGEST_SOCKET_PATH: number = 103;

function readHost(read: Reader): string {
  const host = (read.text('host') ?? '127.0.0.1').replace(/^\[(.*:.*)\]$/, '$1');
  if (isIP(host) !== 0 || /^[\p{L}\p{N}_.-]+$/u.test(host)) return host;
  return read.fail('host', 'a host name or an IP address, without a scheme or port');
}

function readPath(read: Reader, protocol: Settings['protocol']): string {
  const refuse = (): boolean => false;
  if (protocol !== 'uds') return read.check('path', 'none, unless protocol is "uds"', refuse) ?? '';
  for (const option of ['host', 'port'] as const) read.check(option, 'none, since protocol is "uds"', refuse);
  const path = read.text('path');
  if (path !== undefined && Buffer.byteLength(path) <= LONGEST_SOCKET_PATH) return path;
  return read.fail('path', `the path of a socket, of at most ${LONGEST_SOCKET_PATH} bytes`);
}

function readDialect(read: Reader): Dialect {
  const dialect = read.choice('dialect', ['statsd', 'dogstatsd', 'telegraf']) ?? 'statsd';
  if (read.choice('naming', ['default', 'flink']) !== 'flink') return DIALECTS[dialect];
  return dialect === 'statsd' ? FLINK : read.fail('dialect', 'statsd, since naming "flink" has no tags');
}

export function readSettings(options: StatsDReporterOptions | undefined): Settings {
  const read: Reader = new OptionReader('StatsDReporter', options, [
    'host',
    'port',
    'protocol',
    'path',
    'dialect',
    'prefix',
    'naming',
    'maxPacketSize',
    'cacheDnsTtl',
  ]);
  const protocol = read.choice('protocol', ['udp', 'tcp', 'uds']) ?? 'udp';
  const prefix = read.check('prefix', 'text', (value: unknown): boolean => typeof value === 'string') ?? '';
  return {
    protocol,
    path: readPath(read, protocol),
    host: readHost(read),
    port: read.integer('port', 1, 65_535) ?? 8125,
    dialect: readDialect(read),
    prefix: prefix === '' || prefix.endsWith('.') ? prefix : `${prefix}.`,
    maxPacketSize:
      read.integer('maxPacketSize', SMALLEST_PACKET, LARGEST_DATAGRAM) ??
      (protocol === 'udp' ? UNFRAGMENTED_PACKET : LOCAL_PACKET),
    cacheDnsTtl: read.duration('cacheDnsTtl', 0) ?? 60_000,
  };
}
