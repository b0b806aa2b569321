import { InputError } from '../../formats/errors.js';
import { didYouMean } from '../../formats/suggest.js';
import type { MockDefinition } from './definition.js';
import type { Variant } from './variant.js';
import type { VariantInfo } from './views.js';
import { problem } from './responses.js';

export interface VariantSelection {
  faults?: readonly string[];
  dialects?: readonly string[];
}

/** Looks the ids up. Dialects come first, so that a fault breaks the lawful behaviour that they chose. */
export async function findVariantsOf(
  owner: string,
  source: { variants(): Promise<readonly Variant[]> },
  { faults = [], dialects = [] }: VariantSelection,
): Promise<Variant[]> {
  if (faults.length + dialects.length === 0) return [];
  const known = await source.variants();
  const find = (kind: 'fault' | 'dialect', id: string): Variant => {
    const ofKind = known.filter((variant) => variant.kind === kind);
    const variant = ofKind.find((each) => each.id === id) ?? known.find((each) => each.wasDialect && each.id === id);
    if (variant) return variant;
    const hint = didYouMean(
      id,
      ofKind.map((each) => each.id),
    );
    throw new InputError(`${owner} has no ${kind} "${id}".${hint} See "plumbline list ${kind}s".`);
  };
  const found = new Set([...dialects.map((id) => find('dialect', id)), ...faults.map((id) => find('fault', id))]);
  return (['dialect', 'fault'] as const).flatMap((kind) => [...found].filter((variant) => variant.kind === kind));
}

/** A line for each fault that was asked for as a dialect. */
export function variantNotes(found: readonly VariantInfo[], { dialects = [] }: VariantSelection): string[] {
  return found
    .filter(({ kind, id }) => kind === 'fault' && dialects.includes(id))
    .map(
      ({ id, requirement }) =>
        `"${id}" is now a fault, not a dialect: it breaks ${requirement}. It is applied, but it is not valid ` +
        'behaviour: a run will report it, and the other side need not accept it.',
    );
}

export function findVariants(mock: MockDefinition, selection: VariantSelection): Promise<Variant[]> {
  return findVariantsOf(`The ${mock.name} mock`, mock, selection);
}

export function refuseCleartext(): Response {
  return problem(400, 'This port speaks HTTPS only.');
}
