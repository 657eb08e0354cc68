// Turns one reporter's settings into a reporter that is checked but not yet open.
import { MetricRegistry, type MetricReporter, type ReporterOptions } from '@scopemetrics/core';
import { BUILT_INS, type BuiltIn, type Options, withoutAbsent } from './built-ins.js';
import type { Declaration } from './declarations.js';
import { findModule, loadFactory } from './modules.js';
import { likelyMeant } from './nearest.js';
import type { ConfigOptions, ReporterFactory } from './options.js';
import type { Section } from './section.js';
import { about, type Setting, wrongValue } from './setting.js';
import type { Diagnose } from './sources.js';
import { delimiter, duration, integer, list, text } from './values.js';

export interface Plan {
  readonly name: string;
  /** Tried in turn while their ports are in use. */
  readonly candidates: readonly MetricReporter[];
  readonly options: ReporterOptions;
  /** Points an error at the reporter's settings. */
  explain(error: unknown): Error;
}

const FLINK_PACKAGE: string = 'org.apache.flink.metrics.';
const FACTORY_KEYS: readonly string[] = ['factory', 'factory.class', 'class'];

function flinkFactories(): Map<string, BuiltIn> {
  return new Map(
    Object.values(BUILT_INS)
      .filter(({ flinkClass }: BuiltIn): boolean => flinkClass !== undefined)
      .map((each: BuiltIn): [string, BuiltIn] => [`${FLINK_PACKAGE}${each.flinkClass}Factory`, each]),
  );
}

async function explaining<T>(section: Section, setting: Setting, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw section.explain(error, setting);
  }
}

async function readReporterOptions(
  { name, section }: Declaration,
  setting: Setting,
): Promise<ReporterOptions> {
  const options: ReporterOptions = withoutAbsent({
    name,
    interval: section.read('interval', duration),
    timeout: section.read('timeout', duration, 'timeout', 'export-completion-timeout-millis'),
    maxRemoved: section.read('maxRemoved', integer),
    delimiter: section.read('delimiter', delimiter, 'scope.delimiter'),
    includes: section.read('includes', list(';'), 'filter.includes'),
    excludes: section.read('excludes', list(';'), 'filter.excludes'),
    excludeVariables: section.read('excludeVariables', list(';,'), 'scope.variables.excludes'),
    additionalVariables: section.readMap('additionalVariables', 'k:v,k:v', ['scope.variables.additional']),
  });
  // A trial run, so that a bad filter is found before any real reporter has opened.
  const ignore = (): void => {};
  const trial = new MetricRegistry({ onDiagnostic: ignore });
  const standIn = { notifyOfAddedMetric: ignore, notifyOfRemovedMetric: ignore };
  await explaining(section, setting, (): unknown => trial.addReporter(standIn, options)).finally(
    (): unknown => trial.close(),
  );
  return options;
}

async function makeBuiltIn(
  builtIn: BuiltIn,
  isFlink: boolean,
  section: Section,
  setting: Setting,
  logger: object | undefined,
): Promise<MetricReporter[]> {
  const given = withoutAbsent(await builtIn.read(section, logger));
  section.reportUnread();
  const options: Options = { ...(isFlink ? builtIn.flinkDefaults : undefined), ...given };
  const required = isFlink && options.path === undefined ? builtIn.flinkRequires : undefined;
  for (const [option, allowed] of Object.entries(required ?? {})) {
    if (options[option] === undefined) throw section.refuse(option, allowed, setting);
  }
  const ports = builtIn.listens ? (options.port as unknown[] | undefined) : undefined;
  const variants = ports?.map((port: unknown): Options => ({ ...options, port })) ?? [options];
  return explaining(section, setting, async (): Promise<MetricReporter[]> => {
    const Reporter = await builtIn.load();
    return variants.map((each: Options): MetricReporter => new Reporter(each as never));
  });
}

async function factoryOfModule(
  specifier: string,
  section: Section,
  setting: Setting,
): Promise<ReporterFactory> {
  const url = await findModule(specifier, setting.source.folder);
  if (url === undefined) {
    const names = Object.keys(BUILT_INS);
    const meant = likelyMeant(specifier, names);
    const allowed = `one of ${names.join(', ')}, an installed package, or a path that starts with ./ or ../ from ${setting.source.folder}`;
    throw wrongValue(setting, meant === undefined ? allowed : `${allowed}; did you mean ${meant}?`);
  }
  const factory = await explaining(section, setting, () => loadFactory(url));
  if (factory !== undefined) return factory;
  throw wrongValue(setting, 'a module whose default export is a function that returns a reporter');
}

async function makeWith(
  factory: ReporterFactory,
  section: Section,
  setting: Setting,
): Promise<MetricReporter> {
  const reporter = await explaining(section, setting, () => factory(section.takeRest()));
  const methods = [reporter?.notifyOfAddedMetric, reporter?.notifyOfRemovedMetric];
  if (methods.every((method: unknown): boolean => typeof method === 'function')) return reporter;
  throw wrongValue(
    setting,
    'a factory that returns an object with notifyOfAddedMetric and notifyOfRemovedMetric',
  );
}

function skipJavaClass(name: string, className: string, setting: Setting, diagnose: Diagnose): undefined {
  const meant = likelyMeant(
    className.slice(0, 200).replace(/(Factory)?$/, 'Factory'),
    flinkFactories().keys(),
  );
  const advice =
    meant === undefined
      ? `set the key "factory" to one of ${Object.keys(BUILT_INS).join(', ')}, or to a module`
      : `did you mean ${meant}?`;
  const message = `${about(setting)}: there is no reporter here for ${className}, so "${name}" is skipped; ${advice}`;
  diagnose({ code: 'reporter-skipped', message });
  return undefined;
}

function skipNameless({ name, section, first }: Declaration, diagnose: Diagnose): undefined {
  const meant = (setting: Setting): string | undefined => likelyMeant(setting.path.join('.'), FACTORY_KEYS);
  const [slip] = section.take((setting: Setting): boolean => meant(setting) !== undefined);
  const hint = slip === undefined ? '' : `; did you mean metrics.reporter.${name}.${meant(slip)}?`;
  const message = `${about(slip ?? first)}: the reporter "${name}" has no key "factory" or "factory.class", and is skipped${hint}`;
  diagnose({ code: 'reporter-skipped', message });
  return undefined;
}

/** `undefined`, with a diagnostic, for a reporter that is skipped. */
export async function planReporter(
  declaration: Declaration,
  { factories = {}, logger }: ConfigOptions,
  diagnose: Diagnose,
): Promise<Plan | undefined> {
  const { name, section } = declaration;
  const setting = section.find(...FACTORY_KEYS);
  const specifier = setting && text(setting);
  if (setting === undefined || specifier === undefined) return skipNameless(declaration, diagnose);

  const supplied = Object.hasOwn(factories, specifier) ? factories[specifier] : undefined;
  const ofFlink = flinkFactories().get(specifier.replace(/(Factory)?$/, 'Factory'));
  const builtIn = ofFlink ?? new Map(Object.entries(BUILT_INS)).get(specifier.toLowerCase());
  const isClass = /class$/i.test(setting.key) || specifier.startsWith(FLINK_PACKAGE);
  if (!supplied && !builtIn && isClass) return skipJavaClass(name, specifier, setting, diagnose);

  const options = await readReporterOptions(declaration, setting);
  const candidates =
    builtIn && !supplied
      ? await makeBuiltIn(builtIn, ofFlink !== undefined, section, setting, logger)
      : [await makeWith(supplied ?? (await factoryOfModule(specifier, section, setting)), section, setting)];
  return { name, candidates, options, explain: (error: unknown): Error => section.explain(error, setting) };
}
