/** What is wrong with the entries themselves. */
import { notApplicable, show, untested } from '../harness/index.js';
import { requireWholeFeed, type History, type Problem } from './history.js';
import type { Entry } from './pages.js';
import { isNear } from './places.js';
import { Replica } from './replica.js';

const about = ({ id, url }: Entry, what: string): Problem => ({ message: `the entry ${show(id)} ${what}`, url });

function entriesOf({ entries }: History): Entry[] {
  return entries.length > 0 ? entries : untested('the feed has no entries: set --hook, or make a change');
}

export function atomProblems(history: History, ...rules: string[]): Problem[] {
  const problems = history.pages.flatMap(({ url, findings }) =>
    findings
      .filter(({ rule }) => rules.includes(rule))
      .map(({ line, message }) => ({ message: `line ${line}: ${message}`, url })),
  );
  if (problems.length === 0) entriesOf(history);
  return problems;
}

export function changedIds(before: History, after: History): Problem[] {
  const ids = new Map<string, Set<string>>();
  for (const { digest, id } of before.entries) ids.set(digest, (ids.get(digest) ?? new Set<string>()).add(id));
  const again = entriesOf(after).filter(({ digest, actions }) => actions?.length && ids.has(digest));
  if (again.length === 0) return untested('needs an entry that is in two readings of the feed, and none was');
  return again
    .filter(({ id, digest }) => !ids.get(digest)?.has(id))
    .map((entry) => about(entry, 'had another id when it was first read'));
}

/** One id at two times is one entry that was revised, which Atom allows. */
export function sharedIds(history: History): Problem[] {
  const subjects = new Map<string, string>();
  return entriesOf(history).flatMap((entry) => {
    const inserted = entry.actions?.flatMap(({ features }) =>
      features.map(({ id, values }) => values.get('nguid') ?? id),
    );
    const subject = inserted?.join(' ');
    if (!subject) return [];
    const key = `${entry.id} ${entry.at}`;
    const other = subjects.get(key) ?? subject;
    subjects.set(key, subject);
    return other === subject ? [] : about(entry, `is the id of both ${other} and ${subject}`);
  });
}

export function disorder(history: History): Problem[] {
  return entriesOf(history)
    .filter(({ at }, index, all) => at < (all[index - 1]?.at ?? at))
    .map((entry) => about(entry, `of ${new Date(entry.at).toISOString()} is out of order`));
}

/** New entries move the ends of the pages, so what is lost there differs between two readings. */
export function losses(before: History, after: History): Problem[] {
  if (after.pages.length < 2) requireWholeFeed(after);
  if (after.pages.length < 2) return notApplicable('the feed has one page');
  if (after.entries.at(-1)?.digest === before.entries.at(-1)?.digest && after.entries.length === before.entries.length)
    return untested('needs a change between two readings of the feed: set --hook');
  const onlyIn = (one: History, other: History): Entry[] => {
    const held = new Set(other.entries.map(({ digest }) => digest));
    const isHeld = (entry?: Entry): boolean => entry !== undefined && held.has(entry.digest);
    const [first, last] = [one.entries.findIndex(isHeld), one.entries.findLastIndex(isHeld)];
    // Old entries may be dropped and new ones added. Only a hole in the middle is a loss.
    return first < 0 ? [] : one.entries.slice(first, last).filter((entry) => !isHeld(entry));
  };
  return [...onlyIn(before, after), ...onlyIn(after, before)].map((entry) =>
    about(entry, 'is in one reading of the pages and not in the other'),
  );
}

export const withoutActions = (history: History): Problem[] =>
  entriesOf(history)
    .filter(({ actions }) => !actions)
    .map((entry) => about(entry, 'has no Insert, Update, Replace or Delete in a namespace of WFS'));

export const malformedActions = (history: History): Problem[] =>
  entriesOf(history).flatMap((entry) =>
    (entry.actions ?? []).flatMap(({ kind, lacks }) =>
      lacks ? about(entry, `has a wfs:${kind} with no ${lacks}`) : [],
    ),
  );

export function wrongCategories(history: History): Problem[] {
  const labelled = entriesOf(history).filter(({ categories, actions }) => categories.length > 0 && actions?.length);
  if (labelled.length === 0) return notApplicable('no entry has a category that names an action');
  return labelled.flatMap((entry) => {
    const kinds = (entry.actions ?? []).map(({ kind }) => kind.toLowerCase());
    const isUpdate = kinds.includes('replace') || (kinds.includes('delete') && kinds.includes('insert'));
    const wrong = entry.categories.find((term) => !kinds.includes(term) && !(term === 'update' && isUpdate));
    return wrong === undefined ? [] : about(entry, `is in the category ${show(wrong)}, but its action is ${kinds[0]}`);
  });
}

export const withoutGeoRss = (history: History): Problem[] =>
  entriesOf(history)
    .filter(
      ({ geoRss, actions = [] }) =>
        geoRss.length === 0 &&
        actions.some((action) => [action, ...action.features].some(({ geometry }) => geometry?.place)),
    )
    .map((entry) => about(entry, 'has a geometry but no GeoRSS'));

export function misplacedGeoRss(history: History): Problem[] {
  if (!entriesOf(history).some(({ geoRss }) => geoRss.length > 0)) return notApplicable('no entry has GeoRSS');
  const problems: Problem[] = [];
  new Replica().replay(history.entries, (entry, places) => {
    for (const extent of entry.geoRss) {
      if (!extent) problems.push(about(entry, 'has GeoRSS that is not pairs of numbers'));
      else if (!isNear(extent, places))
        problems.push(
          about(entry, `has GeoRSS at latitude ${extent[1]}, longitude ${extent[0]}, away from its feature`),
        );
    }
  });
  return problems;
}
