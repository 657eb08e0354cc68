import type { MetricGroup } from '../api/groups.js';
import { Branches } from '../groups/branches.js';
import type { Group } from '../groups/group.js';
import type { Clock } from '../support/clock.js';
import type { Diagnostic } from '../support/diagnostics.js';
import { quote } from '../support/text.js';

/** What instrumentation that is handed a group may need of its registry. */
export interface GroupContext {
  /** The registry's root, which can key a `WeakMap` of settings for each registry. */
  readonly root: MetricGroup;
  readonly clock: Clock;
  /** Sends a rate-limited diagnostic. */
  diagnose(diagnostic: Diagnostic): void;
  /** Calls back once the group, or its registry, has closed; at once if it is closed already. Returns a function that cancels. */
  onClose(callback: () => void): () => void;
}

/** @throws TypeError if `metricGroup` is not a group */
export function contextOf(metricGroup: MetricGroup): GroupContext {
  const group = metricGroup as unknown as Group;
  if (group?.hub?.root === undefined)
    throw new TypeError(`expected a metric group, such as registry.root, and got ${quote(group)}`);
  const { root, clock, diagnostics } = group.hub;
  return {
    root: root as unknown as MetricGroup,
    clock,
    diagnose: ({ code, message, cause }: Diagnostic): void =>
      diagnostics.report(code, message, (): string => message, cause),
    onClose(callback: () => void): () => void {
      if (!group.isOpen) {
        callback();
        return (): void => {};
      }
      group.branches ??= new Branches();
      group.branches.closeListeners ??= new Set();
      const { closeListeners } = group.branches;
      closeListeners.add(callback);
      return (): void => void closeListeners.delete(callback);
    },
  };
}
