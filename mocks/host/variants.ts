import { InputError } from '../../formats/errors.js';
import { didYouMean } from '../../formats/suggest.js';
import type { BaseParts, MockDefinition, Service, Variant } from './definition.js';
import { problem } from './responses.js';

export interface VariantSelection {
  faults?: readonly string[];
  dialects?: readonly string[];
}

/** Looks the ids up. Dialects come first, so that a fault breaks the lawful behaviour that they chose. */
export async function findVariants(
  mock: MockDefinition,
  { faults = [], dialects = [] }: VariantSelection,
): Promise<Variant<BaseParts>[]> {
  if (faults.length + dialects.length === 0) return [];
  const known = await mock.variants();
  const find = (kind: 'fault' | 'dialect', id: string): Variant<BaseParts> => {
    const ofKind = known.filter((variant) => variant.kind === kind);
    const variant = ofKind.find((each) => each.id === id);
    if (variant) return variant;
    const hint = didYouMean(
      id,
      ofKind.map((each) => each.id),
    );
    throw new InputError(`The ${mock.name} mock has no ${kind} "${id}".${hint} See "plumbline list ${kind}s".`);
  };
  return [...dialects.map((id) => find('dialect', id)), ...faults.map((id) => find('fault', id))];
}

/** Fills `live` with the reference parts, then lets each variant replace some. */
export function assemble(live: BaseParts, service: Service<BaseParts>, variants: readonly Variant<BaseParts>[]): void {
  live.serveCleartext = () => problem(400, 'This port speaks HTTPS only.');
  Object.assign(live, service.reference(live));
  for (const variant of variants) Object.assign(live, variant.alter({ ...live }, live));
}
