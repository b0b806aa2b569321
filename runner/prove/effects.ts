import type { Outcome } from '../../suites/harness/outcome.js';
import type { Check } from '../../suites/harness/suite.js';

/** Holds what each check declares against what it was seen to do, so that a run's notice can be trusted. */
export class EffectAudit {
  private readonly seen = new Map<string, Set<string>>();
  private readonly unexplained = new Set<string>();

  add(outcomes: readonly Outcome[]): void {
    for (const { result, effects: { ids = [], hasWritten = false } = {} } of outcomes) {
      if (result.status === 'not-applicable' && ids.length === 0) continue;
      this.seen.set(result.id, new Set([...(this.seen.get(result.id) ?? []), ...ids]));
      if (hasWritten && ids.length === 0) this.unexplained.add(result.id);
    }
  }

  complaintsAbout(checks: readonly Check[]): string[] {
    return checks.flatMap(({ id, effects }) => {
      const declared = effects.map((effect) => effect.id);
      const seen = [...(this.seen.get(id) ?? [])];
      return [
        ...seen.filter((each) => !declared.includes(each)).map((each) => `has the undeclared effect ${each}`),
        ...declared
          .filter((each) => this.seen.has(id) && !seen.includes(each))
          .map((each) => `declares the effect ${each}, but never has it`),
        ...(this.unexplained.has(id) ? ['writes to the target, but names no effect with context.causes'] : []),
      ].map((complaint) => `the check ${id} ${complaint}`);
    });
  }
}
