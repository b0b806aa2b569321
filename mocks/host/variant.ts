/** How faults and dialects are declared. */
import type { Alteration, Change, PartClass, PartsOf } from './parts.js';
import type { VariantInfo } from './views.js';

export type Variant = VariantInfo & Change;

/** Marks a fault that an earlier release offered as a dialect, under the same id. */
export function wasDialect(fault: Variant): Variant {
  return { ...fault, wasDialect: true };
}

export interface Makers<Own> {
  fault(id: string, requirement: string, description: string, alter: Alteration<Own>): Variant;
  dialect(id: string, description: string, alter: Alteration<Own>): Variant;
}

/**
 * Makes variants that replace parts of these classes. `fault` takes the key of one of this suite's requirements.
 * `prefix` goes before each id.
 */
export function defineVariants<const Classes extends readonly PartClass[]>(
  suite: string,
  classes: Classes,
  prefix = '',
): Makers<PartsOf<Classes>> {
  const common = (id: string, description: string, alter: Alteration<PartsOf<Classes>>): Omit<Variant, 'kind'> => ({
    id: prefix + id,
    description,
    classes,
    alter: alter as unknown as Alteration<object>,
  });
  return {
    fault: (id, key, description, alter) => ({
      kind: 'fault',
      requirement: `${suite}:${key}`,
      ...common(id, description, alter),
    }),
    dialect: (id, description, alter) => ({ kind: 'dialect', ...common(id, description, alter) }),
  };
}

/** Marks the dialects whose ids match each pattern as alternatives. */
export function withChoices(variants: readonly Variant[], choices: Record<string, RegExp>): Variant[] {
  return variants.map((variant) => {
    const choice = Object.keys(choices).find((name) => variant.kind === 'dialect' && choices[name]?.test(variant.id));
    return choice ? { ...variant, choice } : variant;
  });
}

/** Marks the dialects that have no `suites` yet as bearing on these alone. */
export function forSuites(suites: readonly string[], variants: readonly Variant[]): Variant[] {
  return variants.map((variant) => (variant.kind === 'dialect' ? { suites, ...variant } : variant));
}
