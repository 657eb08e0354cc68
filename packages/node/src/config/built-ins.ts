// Our own reporters: their keys, Flink's spellings and defaults for them, and how each is loaded.
import { isIPv6 } from 'node:net';
import { resolve } from 'node:path';
import type { MetricReporter } from '@scopemetrics/core';
import type { Section } from './section.js';
import { type Setting, wrongValue } from './setting.js';
import { readSmallFile } from './text-file.js';
import { boolean, duration, exactText, integer, list, numbers, type Parser, text, word } from './values.js';

export type Options = Record<string, unknown>;

type ReporterClass = new (options: never) => MetricReporter;

export interface BuiltIn {
  /** Flink's class, below `org.apache.flink.metrics.` and without `Factory`. */
  readonly flinkClass?: string;
  /** Options that Flink's reporter cannot do without, with what each must be. */
  readonly flinkRequires?: Readonly<Record<string, string>>;
  /** Defaults when the reporter is named by Flink's class. */
  readonly flinkDefaults?: Options;
  /** A list of ports stands for a reporter on the first that is free. */
  readonly listens?: boolean;
  read(section: Section, logger: object | undefined): Options | Promise<Options>;
  load(): Promise<ReporterClass>;
}

const PROMETHEUS_NAMING: Readonly<Record<string, Parser>> = {
  naming: word,
  prefix: exactText,
  filterLabelValueCharacters: boolean,
  quantiles: numbers,
};

// Bundlers pass over an import that they cannot resolve only if `catch` is called directly on it.
function missing(folder: string): (cause: { code?: string; message?: string }) => never {
  const name = `@scopemetrics/${folder}`;
  return (cause: { code?: string; message?: string }): never => {
    if (!/MODULE_NOT_FOUND/.test(cause.code ?? '') || !cause.message?.includes(`'${name}'`)) throw cause;
    throw new Error(`this reporter needs the package ${name}; install it`, { cause });
  };
}

function ports(setting: Setting): (string | false)[] | undefined {
  return list(',')(setting)?.map(
    (port: string): string | false => !/^(false|no|off)$/i.test(port) && port.replace(/\.0$/, ''),
  );
}

function readNativeHistograms(section: Section): unknown {
  const isOn = section.read('nativeHistograms', boolean);
  const schema = section.read('nativeHistograms', integer, 'nativeHistograms.schema');
  return schema === undefined || isOn === false ? isOn : { schema };
}

/** Before `hostUrl`, Flink had `host` and `port`. */
function readGatewayUrl(section: Section): string | undefined {
  const [host, port] = [section.read('url', text, 'host'), section.read('port', integer)];
  const url = section.read('url', text, 'hostUrl', 'url');
  if (url !== undefined || host === undefined) return url;
  if (port === undefined || port < 1 || port > 65_535) {
    throw section.refuse('port', 'a port from 1 to 65535', section.find('host') as Setting);
  }
  return `${host.includes('://') ? '' : 'http://'}${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Flink calls OTLP over HTTP `HTTP`. */
function otlpProtocol(setting: Setting): string | undefined {
  return word(setting)?.replace(/^http$/, 'http/protobuf');
}

async function pem(setting: Setting | undefined): Promise<string | Uint8Array | undefined> {
  const value = setting && text(setting);
  if (setting === undefined || value === undefined || value.includes('-----BEGIN ')) return value;
  return readSmallFile(resolve(setting.source.folder, value)).catch((error: { code?: string }): never => {
    throw wrongValue(
      setting,
      `PEM text, or the path of a file that can be read (${error.code ?? 'too large'})`,
    );
  });
}

async function readTls(section: Section): Promise<Options | undefined> {
  const tls: Options = {};
  for (const part of ['ca', 'cert', 'key']) {
    const content = await pem(section.read('tls', (setting: Setting): Setting => setting, `tls.${part}`));
    if (content !== undefined) tls[part] = content;
  }
  return Object.keys(tls).length > 0 ? tls : undefined;
}

async function readOtel(section: Section): Promise<Options> {
  const service = section.readAll({ 'service.name': text, 'service.version': text });
  const limits = 'attributeValueLengthLimits';
  // Flink's bound on a table that we do not keep.
  section.find('transform.collision-tracking-max-slots');
  return {
    ...section.readAll({ temporality: word, naming: word, maxBuckets: integer, batchSize: integer }),
    url: section.read('url', text, 'exporter.endpoint', 'url'),
    protocol: section.read('protocol', otlpProtocol, 'exporter.protocol', 'protocol'),
    compression: section.read('compression', word, 'exporter.compression', 'compression'),
    exportTimeout: section.read('exportTimeout', duration, 'exporter.timeout', 'exportTimeout'),
    headers: section.readMap('headers', 'k=v,k=v'),
    resource: { ...section.readMap('resource', 'k=v,k=v'), ...withoutAbsent(service) },
    [limits]: section.readMap(
      limits,
      'k:v,k:v',
      [limits, 'transform.attribute-value-length-limits'],
      integer,
    ),
    tls: await readTls(section),
  };
}

export function withoutAbsent<T extends object>(options: T): { [K in keyof T]?: Exclude<T[K], undefined> } {
  const isPresent = ([, value]: [string, unknown]): boolean => value !== undefined;
  return Object.fromEntries(Object.entries(options).filter(isPresent)) as never;
}

export const BUILT_INS: Readonly<Record<string, BuiltIn>> = {
  prometheus: {
    flinkClass: 'prometheus.PrometheusReporter',
    flinkDefaults: { naming: 'flink' },
    listens: true,
    read: (section: Section): Options => ({
      ...section.readAll({ ...PROMETHEUS_NAMING, port: ports, host: text, retainClosed: duration }),
      nativeHistograms: readNativeHistograms(section),
    }),
    load: async (): Promise<ReporterClass> =>
      (await import('@scopemetrics/reporter-prometheus').catch(missing('reporter-prometheus')))
        .PrometheusReporter,
  },
  pushgateway: {
    flinkClass: 'prometheus.PrometheusPushGatewayReporter',
    flinkDefaults: { naming: 'flink', randomJobNameSuffix: true, deleteOnClose: true },
    read: (section: Section): Options => ({
      ...section.readAll({ ...PROMETHEUS_NAMING, jobName: text, randomJobNameSuffix: boolean }),
      ...section.readAll({ username: text, password: exactText }),
      url: readGatewayUrl(section),
      deleteOnClose: section.read('deleteOnClose', boolean, 'deleteOnShutdown', 'deleteOnClose'),
      groupingKey: section.readMap('groupingKey', 'k=v;k=v'),
      headers: section.readMap('headers', 'k=v,k=v'),
    }),
    load: async (): Promise<ReporterClass> =>
      (await import('@scopemetrics/reporter-prometheus').catch(missing('reporter-prometheus')))
        .PushgatewayReporter,
  },
  statsd: {
    flinkClass: 'statsd.StatsDReporter',
    flinkRequires: { host: 'a host name or an IP address', port: 'a port' },
    flinkDefaults: { naming: 'flink' },
    read: (section: Section): Options => ({
      ...section.readAll({ host: text, port: integer, protocol: word, path: text, dialect: word }),
      ...section.readAll({ prefix: exactText, naming: word, maxPacketSize: integer, cacheDnsTtl: duration }),
    }),
    load: async (): Promise<ReporterClass> =>
      (await import('@scopemetrics/reporter-statsd').catch(missing('reporter-statsd'))).StatsDReporter,
  },
  otel: {
    flinkClass: 'otel.OpenTelemetryMetricReporter',
    flinkRequires: { url: 'an http: or https: URL' },
    flinkDefaults: { naming: 'flink', protocol: 'grpc' },
    read: readOtel,
    load: async (): Promise<ReporterClass> =>
      (await import('@scopemetrics/reporter-otel').catch(missing('reporter-otel'))).OtelReporter,
  },
  log: {
    flinkClass: 'slf4j.Slf4jReporter',
    read: (section: Section, logger: object | undefined): Options => ({
      ...section.readAll({ level: word, format: word }),
      logger,
    }),
    load: async (): Promise<ReporterClass> =>
      (await import('@scopemetrics/reporter-slf4j-log').catch(missing('reporter-slf4j-log'))).LogReporter,
  },
  dashboard: {
    listens: true,
    read: (section: Section): Options =>
      section.readAll({ port: ports, host: text, token: exactText, allowedHosts: list(',;') }),
    load: async (): Promise<ReporterClass> =>
      (await import('@scopemetrics/reporter-dashboard').catch(missing('reporter-dashboard')))
        .DashboardReporter,
  },
};
