import type { VariantInfo } from '../../mocks/host/views.js';

const FEWEST_BLENDS = 4;

/** Deals dialects into a few groups, so that each is in one and no group has two of the same choice. */
export function blend(dialects: readonly VariantInfo[]): string[][] {
  const choices = new Map<string, string[]>();
  for (const { id, choice = id } of dialects) choices.set(choice, [...(choices.get(choice) ?? []), id]);
  const count = Math.max(FEWEST_BLENDS, ...[...choices.values()].map(({ length }) => length));
  const dealt = [...choices.values()].flat();
  const groups = Array.from({ length: count }, (_, group) => dealt.filter((_id, index) => index % count === group));
  return groups.filter(({ length }) => length > 0);
}
