import type { MetricReporter } from '../api/reporters.js';
import { CHECKS } from './contract-checks.js';
import { ContractRun } from './contract-run.js';

/** A new reporter, and a way to look into its backend. The suite's names are lower-case letters only. */
export interface ContractSubject {
  readonly reporter: MetricReporter;
  /** The backend's total for the counter with `name` in its name: the last value, or the sum of the deltas. */
  total(name: string): number | undefined | Promise<number | undefined>;
  /** As text, all that the backend received since the last call; for a pull reporter, a fresh scrape. */
  output(): string | Promise<string>;
  /** Stops the backend, after the reporter has closed. */
  dispose?(): unknown;
}

/** One check of the suite. `run` rejects if the reporter fails it. */
export interface ContractCheck {
  readonly name: string;
  run(): Promise<void>;
}

/**
 * The checks that every reporter should pass, for any test runner. `create` is called once for each.
 * @example for (const { name, run } of reporterContract(create)) test(name, run);
 */
export function reporterContract(create: () => ContractSubject | Promise<ContractSubject>): ContractCheck[] {
  return Object.entries(CHECKS).map(
    ([name, check]): ContractCheck => ({
      name,
      async run(): Promise<void> {
        const run = new ContractRun(await create());
        try {
          await check(run);
          await run.close();
        } finally {
          await run.dispose();
        }
      },
    }),
  );
}
