import type { MetricRegistry, MetricReporter, RegistryOptions } from '@scopemetrics/core';
import { OptionReader } from '@scopemetrics/core/reporter';

/**
 * The default export of a reporter's module. It gets the reporter's own keys, without their prefix and as
 * text. It should open nothing: that is for the reporter's `open`.
 */
export type ReporterFactory = (
  options: Readonly<Record<string, string>>,
) => MetricReporter | Promise<MetricReporter>;

/** What a config file cannot hold. */
export interface ConfigOptions extends Pick<RegistryOptions, 'onDiagnostic' | 'clock' | 'exemplars'> {
  /** Where `SCOPEMETRICS_*` variables are read. Default `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** The logger of log reporters. Default `console`. */
  readonly logger?: object;
  /** Factories by the name that `factory` gives, for a bundle. They win over built-in names and modules. */
  readonly factories?: Readonly<Record<string, ReporterFactory>>;
  /** Called with each reporter once all are open, so that the application can reach its `url` or `handler`. */
  readonly onReporter?: (name: string, reporter: MetricReporter) => void;
  /** Adds the reporters to this registry, such as `defaultRegistry()`, and makes no new one. */
  readonly registry?: MetricRegistry;
}

const OF_A_NEW_REGISTRY: readonly (keyof ConfigOptions)[] = ['onDiagnostic', 'clock', 'exemplars'];

function isFunction(value: unknown): boolean {
  return typeof value === 'function';
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

export function checkOptions(options: ConfigOptions): void {
  const read = new OptionReader<ConfigOptions>(
    'registryFromConfig',
    options,
    [...OF_A_NEW_REGISTRY, 'env', 'logger', 'factories', 'onReporter', 'registry'],
    ['env', 'logger'],
  );
  read.check('env', 'an object such as process.env', isObject);
  read.check('logger', 'an object with level methods', (value: unknown): boolean => Object(value) === value);
  read.check('onReporter', 'a function', isFunction);
  read.check('onDiagnostic', 'a function', isFunction);
  const isFactories = (value: unknown): boolean => isObject(value) && Object.values(value).every(isFunction);
  read.check('factories', 'an object whose values are functions', isFactories);
  const isRegistry = (value: unknown): boolean => isFunction((value as MetricRegistry | null)?.addReporter);
  if (read.check('registry', 'a MetricRegistry', isRegistry) === undefined) return;
  for (const option of OF_A_NEW_REGISTRY) {
    read.check(option, 'it to be absent, since "registry" has its own', (): boolean => false);
  }
}
