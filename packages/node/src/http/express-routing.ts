// Express keeps a route's own template, but of the routers above it only `baseUrl`, which is raw text from
// the client and is put back as soon as an error leaves a router. So both are watched as Express sets them.
import { type Application, guessTemplate, type Params, UNKNOWN_MOUNT } from './express-mounts.js';
import type { Exchange } from './recorder.js';

interface ExpressRequest {
  baseUrl?: string;
  route?: { readonly path?: unknown };
  params?: Params;
  app?: Application;
  [key: symbol]: unknown;
}

/** A router that the request is in. */
interface Mount {
  readonly baseUrl: string;
  readonly template: string;
  readonly params: Params | undefined;
  readonly outer: Mount | undefined;
}

const ROOT: Mount = { baseUrl: '', template: '', params: undefined, outer: undefined };
const TRAIL: unique symbol = Symbol('scopemetrics.trail');

/** Where newer routers leave the pattern that has just matched. Each copy of the router has its own. */
let patternKey: symbol | undefined;

/** One request's way through the routers. */
class Trail {
  readonly exchanges: Exchange[] = [];
  baseUrl: string | undefined = undefined;
  route: ExpressRequest['route'] = undefined;
  template: string | undefined = undefined;
  private readonly request: ExpressRequest;
  private mount: Mount = ROOT;

  constructor(request: ExpressRequest) {
    this.request = request;
    this.baseUrl = request.baseUrl;
    // How the request got into this router can no longer be seen.
    if (this.baseUrl) this.mount = { ...ROOT, baseUrl: this.baseUrl, template: UNKNOWN_MOUNT, outer: ROOT };
    this.setRoute(request.route);
  }

  setBaseUrl(value: string | undefined): void {
    this.baseUrl = value;
    const baseUrl = typeof value === 'string' ? value : '';
    let outer = this.mount;
    while (!baseUrl.startsWith(outer.baseUrl)) outer = outer.outer ?? ROOT;
    if (baseUrl === outer.baseUrl) {
      this.mount = outer;
      return;
    }
    const step = outer === this.mount ? this.templateOf(baseUrl.slice(outer.baseUrl.length)) : UNKNOWN_MOUNT;
    this.mount = { baseUrl, template: outer.template + step, params: this.request.params, outer };
  }

  setRoute(route: ExpressRequest['route']): void {
    this.route = route;
    if (route?.path === undefined) return;
    const [prefix, path] = [this.mount.template, String(route.path)];
    this.template = prefix === '' ? path : path === '/' ? prefix : prefix + path;
    for (const exchange of this.exchanges) exchange.route = this.template;
  }

  private templateOf(matched: string): string {
    const { request } = this;
    if (patternKey === undefined || !(patternKey in request)) {
      const isPatternKey = (key: symbol): boolean => key.description === 'router.tracing.matchedRoute';
      patternKey = Object.getOwnPropertySymbols(request).find(isPatternKey) ?? patternKey;
    }
    const pattern = patternKey && request[patternKey];
    // An Express 4 application inside one of Express 5 leaves the pattern of the outer mount in place.
    if (pattern === undefined || request.app?._router !== undefined)
      return guessTemplate(matched, request.params ?? {}, this.mount.params ?? {}, request.app);
    if (typeof pattern !== 'string') return UNKNOWN_MOUNT;
    return pattern.endsWith('/') ? pattern.replace(/\/+$/, '') : pattern;
  }
}

type Followed = { [TRAIL]: Trail };

// The same functions for every request, so that V8 can give all of them one shape.
const WATCHERS: PropertyDescriptorMap = {
  baseUrl: {
    configurable: true,
    enumerable: true,
    get(this: Followed): unknown {
      return this[TRAIL].baseUrl;
    },
    set(this: Followed, value: string | undefined): void {
      this[TRAIL].setBaseUrl(value);
    },
  },
  route: {
    configurable: true,
    enumerable: true,
    get(this: Followed): unknown {
      return this[TRAIL].route;
    },
    set(this: Followed, value: ExpressRequest['route']): void {
      this[TRAIL].setRoute(value);
    },
  },
};

/** Keeps `exchange.route` at the full template of the latest route that the request has matched. */
export function followRouting(request: object, exchange: Exchange): void {
  const followed = request as Partial<Followed>;
  let trail = followed[TRAIL];
  if (trail === undefined) {
    trail = new Trail(request as ExpressRequest);
    followed[TRAIL] = trail;
    Object.defineProperties(request, WATCHERS);
  }
  trail.exchanges.push(exchange);
  exchange.hasRouter = true;
  exchange.route = trail.template;
}
