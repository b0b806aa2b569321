/** One reading of the whole feed, without the features' values and vertices, so that it is small enough to hand on. */
import type { Envelope } from '../../formats/geopackage/model.js';
import type { Action } from './actions.js';
import type { Extent, History } from './history.js';
import type { Entry } from './pages.js';
import { extentsOf } from './places.js';
import { Replica } from './replica.js';

export type EntryIdentity = Pick<Entry, 'id' | 'digest' | 'url'>;

export interface EntrySummary extends EntryIdentity, Pick<Entry, 'categories'> {
  /** Absent when it cannot be read. */
  at?: number;
  /** Absent when the entry has nothing of WFS. */
  actions?: Pick<Action, 'kind' | 'lacks'>[];
  /** The NGUIDs of the features that it carries. */
  carries: string;
  hasGeometry: boolean;
  /** The extent of each GeoRSS element, or null for one that cannot be read. */
  geoRss: (Envelope | null)[];
  /** Where its features were and are, in each order of the axes that is allowed. Empty when that is not known. */
  featureExtents: Envelope[];
}

/** A place where a page departs from RFC 4287. */
export interface SyntaxFinding {
  rule: string;
  message: string;
  url: string;
}

export interface Reading extends Extent {
  pageCount: number;
  /** Oldest first. */
  entries: EntrySummary[];
  syntax: SyntaxFinding[];
}

const MOST_FINDINGS_OF_A_RULE = 50;

export const identityOf = ({ id, digest, url }: EntryIdentity): EntryIdentity => ({ id, digest, url });

function summaryOf(entry: Entry, featureExtents: Envelope[] = []): EntrySummary {
  const { at, actions, categories, geoRss } = entry;
  const features = actions?.flatMap((action) => action.features) ?? [];
  return {
    ...identityOf(entry),
    at: Number.isNaN(at) ? undefined : at,
    actions: actions?.map(({ kind, lacks }) => ({ kind, lacks })),
    carries: features.map(({ id, values }) => values.get('nguid') ?? id).join(' '),
    hasGeometry: [...(actions ?? []), ...features].some(({ geometry }) => geometry?.place),
    categories,
    geoRss: geoRss.map((extent) => (extent?.every(Number.isFinite) ? extent : null)),
    featureExtents,
  };
}

export function readingOf({ pages, entries, isWhole, brokenLink, withheld }: History): Reading {
  const extents = new Map<Entry, Envelope[]>();
  Replica.of(entries, (entry, { places }) => extents.set(entry, extentsOf(places)));
  const counts = new Map<string, number>();
  const syntax = pages.flatMap(({ url, findings }) =>
    findings.flatMap(({ rule, line, message }) => {
      const count = (counts.get(rule) ?? 0) + 1;
      counts.set(rule, count);
      return count > MOST_FINDINGS_OF_A_RULE ? [] : { rule, message: `line ${line}: ${message}`, url };
    }),
  );
  return {
    isWhole,
    brokenLink,
    withheld,
    pageCount: pages.length,
    entries: entries.map((entry) => summaryOf(entry, extents.get(entry))),
    syntax,
  };
}
