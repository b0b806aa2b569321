/** Known addresses that a careless lookup takes for each other. */
import { metresApart } from '../../formats/geometry/distances.js';
import type { Civic } from '../../formats/pidf-lo/index.js';
import { sameText, spoken, type Site } from './geography.js';

/** Each list holds both members of a few pairs, since a careless lookup is right for one of them. */
export interface Lookalikes {
  /** In one town, with another direction, street type or number suffix. */
  similar: Site[];
  /** Written alike, in two towns. */
  namesakes: Site[];
}

const MOST_PAIRS = 3;
const TELLING_METRES = 60;

const differ = (a: Civic, b: Civic): boolean =>
  (['HNS', 'PRD', 'STS', 'POD'] as const).some((name) => !sameText(a[name], b[name]));

export function lookalikesAmong(candidates: Site[], all: Site[]): Lookalikes {
  const counts = new Map<string, number>();
  for (const { civic } of all) counts.set(spoken(civic), (counts.get(spoken(civic)) ?? 0) + 1);
  const groups = new Map<string, Site[]>();
  for (const site of candidates) {
    const { HNO, RD } = site.civic;
    const key = `${HNO} ${RD}`;
    if (HNO && RD && counts.get(spoken(site.civic)) === 1) groups.set(key, [...(groups.get(key) ?? []), site]);
  }
  const pairs = [...groups.values()]
    .flatMap((group) => group.flatMap((a, index) => group.slice(index + 1).map((b): [Site, Site] => [a, b])))
    .filter(([a, b]) => metresApart(a.at, b.at) > TELLING_METRES);
  const some = (fit: (a: Civic, b: Civic) => unknown): Site[] =>
    pairs
      .filter(([a, b]) => fit(a.civic, b.civic))
      .slice(0, MOST_PAIRS)
      .flat();
  return {
    similar: some((a, b) => a.A3 === b.A3 && differ(a, b)),
    namesakes: some((a, b) => a.A3 && b.A3 && !sameText(a.A3, b.A3) && !differ(a, b)),
  };
}
