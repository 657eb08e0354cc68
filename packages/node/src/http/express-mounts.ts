// Older routers do not keep the path that another was mounted at. It is rebuilt from the text that matched,
// and whatever cannot be shown to come from the application is left out.

export type Params = Readonly<Record<string, unknown>>;

interface Layer {
  readonly route?: unknown;
  readonly handle?: Router;
  /** Express 4. */
  readonly regexp?: RegExp;
  /** Express 5. */
  readonly matchers?: readonly ((path: string) => unknown)[];
}

interface Router {
  readonly stack?: readonly Layer[];
}

export interface Application {
  readonly _router?: Router;
  readonly router?: Router;
}

export const UNKNOWN_MOUNT: string = '/*';

/** Holds only what is written in the application, so it cannot grow without end. */
const confirmed: WeakMap<Application, Set<string>> = new WeakMap();

/** @param inherited the outer router's parameters, which `mergeParams` mixes into `params` */
export function guessTemplate(matched: string, params: Params, inherited: Params, app?: Application): string {
  const segments = matched.split('/');
  const values = segments.map(decode);
  const names: (string | undefined)[] = [];
  // From the right, because a parameter usually follows its literal, as in /users/users.
  for (const [name, value] of Object.entries(params).reverse()) {
    if (value === undefined) continue;
    const index = values.findLastIndex((each: string, at: number): boolean => each === value && !names[at]);
    if (index > 0 && !/^\d/.test(name)) names[index] = name;
    else if (inherited[name] !== value) return UNKNOWN_MOUNT;
  }
  // Routes ignore case by default, so the client chooses it.
  const parts = segments.map((each: string, at: number): string =>
    names[at] ? `:${names[at]}` : each.toLowerCase(),
  );
  const template = parts.join('/');
  if (app === undefined) return UNKNOWN_MOUNT;
  const known = confirmed.get(app) ?? new Set();
  if (known.has(template)) return template;
  const literals = parts.filter((part: string, at: number): boolean => part !== '' && !names[at]);
  if (!areWritten(literals, matched, app)) return UNKNOWN_MOUNT;
  confirmed.set(app, known.add(template));
  return template;
}

function decode(segment: string): string {
  try {
    return segment.includes('%') ? decodeURIComponent(segment) : segment;
  } catch {
    return segment;
  }
}

/** A regular expression can match text without capturing it, and that text only looks like a literal. */
function areWritten(literals: readonly string[], matched: string, app: Application): boolean {
  // Express 4 throws when `router` is read.
  const mounts = [...mountsBelow('lazyrouter' in app ? app._router : app.router, new Set())];
  if (app._router === undefined) {
    const matchesByRegExp = (matcher: (path: string) => unknown): boolean =>
      matcher.name === 'regexpMatcher' && Boolean(matcher(matched.replaceAll('%', '_')));
    return !mounts.some(({ matchers }: Layer): boolean => matchers?.some(matchesByRegExp) ?? false);
  }
  const sources = mounts.map(({ regexp }: Layer): string => regexp?.source.replaceAll('\\', '') ?? '');
  const written = new Set(
    sources
      .join('/')
      .toLowerCase()
      .split(/[/()|^$?]/),
  );
  return literals.every((literal: string): boolean => written.has(literal));
}

function* mountsBelow(router: Router | undefined, seen: Set<Router>): Generator<Layer> {
  if (!Array.isArray(router?.stack) || seen.has(router)) return;
  seen.add(router);
  for (const layer of router.stack as readonly Layer[]) {
    if (layer.route !== undefined) continue;
    yield layer;
    yield* mountsBelow(layer.handle, seen);
  }
}
