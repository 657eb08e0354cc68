import type { IncomingMessage, ServerResponse } from 'node:http';
import type { TLSSocket } from 'node:tls';
import type { MetricGroup } from '@scopemetrics/core';
import { contextOf, type GroupContext, messageOf, OptionReader, quote } from '@scopemetrics/core/reporter';
import { watchEnding } from './ending.js';
import { type Arrival, DEFAULT_BUCKETS, HttpSeries } from './series.js';
import type { HttpMetricsOptions } from './types.js';

const KNOWN_METHODS: readonly string[] = [
  'CONNECT',
  'DELETE',
  'GET',
  'HEAD',
  'OPTIONS',
  'PATCH',
  'POST',
  'PUT',
  'QUERY',
  'TRACE',
];

/** A request under way. Each layer that meets it adds what it knows. */
export interface Exchange {
  isIgnored: boolean;
  /** The framework's route. */
  route: string | undefined;
  /** A framework keeps `route` up to date already. */
  hasRouter: boolean;
  /** Asks the application's `route` option. */
  chooseRoute: (() => string | undefined) | undefined;
}

/** Where a response keeps its exchange for a group, so that two layers count it once. */
const slots: WeakMap<MetricGroup, symbol> = new WeakMap();

/** Measures requests, whichever server or framework they come from. */
export class Recorder<Request> {
  private readonly owner: string;
  private readonly context: GroupContext;
  private readonly options: HttpMetricsOptions<Request>;
  private readonly methods: ReadonlySet<string | undefined>;
  private readonly series: HttpSeries;
  private readonly slot: symbol;

  constructor(owner: string, group: MetricGroup, options: HttpMetricsOptions<Request> | undefined) {
    this.owner = owner;
    this.context = contextOf(group);
    const read = new OptionReader(owner, options, ['route', 'ignore', 'buckets', 'knownMethods']);
    const isFunction = (value: unknown): boolean => typeof value === 'function';
    const isLimits = (value: unknown): boolean => Array.isArray(value) && value.every(Number.isFinite);
    this.options = {
      route: read.check('route', 'a function', isFunction),
      ignore: read.check('ignore', 'a function', isFunction),
    };
    this.methods = new Set(read.textList('knownMethods') ?? KNOWN_METHODS);
    const buckets = read.check('buckets', 'an array of finite numbers', isLimits) ?? DEFAULT_BUCKETS;
    this.series = new HttpSeries(group, [...buckets]);
    this.slot = slots.get(group) ?? Symbol('scopemetrics.exchange');
    slots.set(group, this.slot);
  }

  /** @param subject the request as the application's callbacks get it */
  observe(request: IncomingMessage, response: ServerResponse, subject: Request): Exchange {
    const holder = response as unknown as Record<symbol, Exchange | undefined>;
    const known = holder[this.slot];
    const exchange = known ?? {
      isIgnored: false,
      route: undefined,
      hasRouter: false,
      chooseRoute: undefined,
    };
    holder[this.slot] = exchange;
    // After an upgrade the connection is no longer HTTP, and the response never ends.
    if ((request as { upgrade?: boolean }).upgrade || this.ask('ignore', subject)) exchange.isIgnored = true;
    if (this.options.route !== undefined)
      exchange.chooseRoute = (): string | undefined => this.routeOf(subject);
    if (known === undefined && !exchange.isIgnored) this.measure(request, response, exchange);
    return exchange;
  }

  private measure(request: IncomingMessage, response: ServerResponse, exchange: Exchange): void {
    const { clock } = this.context;
    const started = clock.now();
    const arrival: Arrival = {
      method: this.methods.has(request.method) ? (request.method as string) : '_OTHER',
      scheme: (request.socket as TLSSocket | undefined)?.encrypted ? 'https' : 'http',
      version: versionOf(request),
    };
    const inFlight = this.series.inFlight(arrival);
    inFlight.inc();
    watchEnding(request, response, (wasAborted: boolean, hasBegun: boolean): void => {
      inFlight.dec();
      if (exchange.isIgnored) return;
      const seconds = (clock.now() - started) / 1000;
      const status = hasBegun ? response.statusCode : undefined;
      const error = wasAborted
        ? 'aborted'
        : response.statusCode >= 500
          ? `${response.statusCode}`
          : undefined;
      this.series
        .duration(arrival, exchange.chooseRoute?.() ?? exchange.route, status, error)
        .update(seconds);
    });
  }

  private routeOf(subject: Request): string | undefined {
    const route = this.ask('route', subject);
    if (typeof route === 'string') return route || undefined;
    if (route !== undefined && route !== null) {
      const message = `${this.owner}: "route" returned ${quote(route)}; expected text or undefined`;
      this.context.diagnose({ code: 'invalid-option', message });
    }
    return undefined;
  }

  private ask(option: 'route' | 'ignore', subject: Request): unknown {
    try {
      return this.options[option]?.(subject);
    } catch (cause) {
      const message = `${this.owner}: "${option}" threw: ${messageOf(cause)}`;
      this.context.diagnose({ code: 'listener-failed', message, cause });
      return undefined;
    }
  }
}

/** Node's parser takes only a few versions, so the client cannot make up values. */
function versionOf({ httpVersion }: IncomingMessage): string {
  return httpVersion === '2.0' ? '2' : (httpVersion ?? '1.1');
}
