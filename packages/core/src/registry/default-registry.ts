import type { FlushResult } from '../api/reporters.js';
import { MetricRegistry } from './registry.js';

// A registered symbol is the same in every copy of this package.
const KEY: unique symbol = Symbol.for('scopemetrics.defaultRegistry');
const holder: { [KEY]?: MetricRegistry } = globalThis as object;

class DefaultRegistry extends MetricRegistry {
  override close(): Promise<FlushResult> {
    if (holder[KEY] === this) delete holder[KEY];
    return super.close();
  }
}

/**
 * The registry that libraries record in without configuring anything: one for each process or thread,
 * even with several copies of the package loaded. After it is closed, the next call makes a new one.
 */
export function defaultRegistry(): MetricRegistry {
  holder[KEY] ??= new DefaultRegistry();
  return holder[KEY];
}
