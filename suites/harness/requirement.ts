export type Level = 'MUST' | 'SHOULD' | 'MAY';
export type Basis = 'stated' | 'referenced' | 'inferred';

/** One testable statement of a specification, in our own words. */
export interface Requirement {
  /** Permanent: the suite's id, a colon, and a key. */
  id: string;
  suite: string;
  document: string;
  section: string;
  statement: string;
  level: Level;
  actor: 'server' | 'client';
  basis: Basis;
  /** The standard that a referenced requirement comes from. */
  source?: string;
  /** What only the vendor can supply for it. Left untested, it does not hold the verdict back. */
  assisted?: string;
  /** Why no check can reach it. */
  unreachable?: string;
  /** The profiles that it belongs to; all when absent. */
  profiles?: readonly string[];
}

type Details = Partial<Pick<Requirement, 'actor' | 'source' | 'assisted' | 'unreachable' | 'profiles'>>;
type Clause = Details & Pick<Requirement, 'statement' | 'level' | 'basis'>;
export type Draft = Clause & { section: string };

const at =
  (level: Level) =>
  (statement: string, details: Details = {}): Clause => ({
    ...details,
    statement,
    level,
    basis: details.source ? 'referenced' : 'stated',
  });

export const must = at('MUST');
export const should = at('SHOULD');
export const may = at('MAY');

/** What the text implies without saying. It can only warn, so it has no level to choose. */
export function inferred(statement: string, details: Details = {}): Clause {
  return { ...details, statement, level: 'SHOULD', basis: 'inferred' };
}

/** Files requirements, by key, under a section of the document. */
export function section<Key extends string>(title: string, clauses: Record<Key, Clause>): Record<Key, Draft> {
  const entries = Object.entries<Clause>(clauses).map(([key, clause]) => [key, { ...clause, section: title }]);
  return Object.fromEntries(entries) as Record<Key, Draft>;
}

export function strongestLevel(requirements: readonly Requirement[]): Level {
  const levels = requirements.map(({ level }) => level);
  return levels.includes('MUST') ? 'MUST' : levels.includes('SHOULD') ? 'SHOULD' : 'MAY';
}

export function clauseOf({ document, section }: Requirement): string {
  return `${document}, "${section}"`;
}
