import { ATOM_MEDIA_TYPE } from '../../formats/atom/namespaces.js';
import { expect, fail, notApplicable, setUp, show, untested } from '../harness/index.js';
import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { requireWholeFeed } from './history.js';
import { feedIn, fetchDocument, readPage } from './pages.js';
import type { EntryIdentity } from './reading.js';
import { check } from './suite.js';

const dataCheck = check.with(STAND_INS);
const plantingCheck = check.with(TEST_FEATURES);

check('feed-is-atom', ['feed.atom'], async ({ context, feedUrl }) => {
  feedIn(await fetchDocument(context, feedUrl));
});

check('feed-has-the-atom-media-type', ['feed.media-type'], async ({ context, feedUrl }) => {
  const reply = await fetchDocument(context, feedUrl);
  await setUp('read the feed', () => feedIn(reply));

  expect(reply).toHaveMediaType(ATOM_MEDIA_TYPE);
});

check('feed-links-to-itself', ['feed.self-link'], async ({ context, feedUrl }) => {
  const { links } = await setUp('read the feed', () => readPage(context, feedUrl));

  expect(links.self, 'the link with rel="self"').toBePresent();
});

dataCheck('entries-have-their-metadata', ['atom.metadata'], async ({ given, expectNone }) => {
  const badMetadata = given.syntaxFindings().filter(({ rule }) => rule === 'atom-metadata' || rule === 'atom-text');

  await expectNone(badMetadata, ({ message }) => message);
});

dataCheck('times-are-rfc-3339', ['atom.dates'], async ({ given, expectNone }) => {
  const badTimes = given.syntaxFindings().filter(({ rule }) => rule === 'atom-date');

  await expectNone(badTimes, ({ message }) => message);
});

dataCheck('ids-are-iris', ['atom.ids'], async ({ given, expectNone }) => {
  const badIds = given.syntaxFindings().filter(({ rule }) => rule === 'atom-id');

  await expectNone(badIds, ({ message }) => message);
});

plantingCheck('ids-are-permanent', ['atom.permanent-ids'], async ({ given, expectNone }) => {
  const { before, after } = given.twoReadings();
  if (after.entries.length === 0) untested('the feed has no entries: set --hook, or make a change');
  // An entry is recognised by its digest, which covers its time and its actions.
  const digests = new Set(before.map(({ digest }) => digest));
  const readTwice = after.entries.filter(({ digest, actions }) => actions?.length && digests.has(digest));
  if (readTwice.length === 0) untested('needs an entry that is in two readings of the feed, and none was');

  const formerIds = new Set(before.map(({ digest, id }) => `${digest} ${id}`));
  const renamed = readTwice.filter(({ digest, id }) => !formerIds.has(`${digest} ${id}`));

  await expectNone(renamed, ({ id }) => `the entry ${show(id)} had another id when it was first read`);
});

dataCheck('ids-are-distinct', ['atom.distinct-ids'], async ({ given, expectNone }) => {
  const entries = given.entries().filter(({ carries }) => carries);

  // One id at two times is one entry that was revised, which Atom allows.
  const holders = new Map(entries.map(({ id, at, carries }) => [`${id} ${at}`, carries]));
  const clashes = entries
    .map((entry) => ({ ...entry, other: holders.get(`${entry.id} ${entry.at}`) }))
    .filter(({ carries, other }) => carries !== other);

  await expectNone(
    clashes,
    ({ id, carries, other }) => `the entry ${show(id)} is the id of both ${carries} and ${other}`,
  );
});

dataCheck('content-is-of-its-type', ['atom.content'], async ({ given, expectNone }) => {
  const badContent = given.syntaxFindings().filter(({ rule }) => rule === 'atom-content');

  await expectNone(badContent, ({ message }) => message);
});

dataCheck('entries-are-in-order', ['order.by-time'], async ({ given, expectNone }) => {
  const entries = given.entries().flatMap(({ id, at, url }) => (at === undefined ? [] : { id, at, url }));

  const misplaced = entries.filter(({ at }, index) => at < (entries[index - 1]?.at ?? at));

  await expectNone(misplaced, ({ id, at }) => `the entry ${show(id)} of ${new Date(at).toISOString()} is out of order`);
});

dataCheck('paging-ends', ['paging.ends'], async ({ given }) => {
  const history = await given.pagesFollowed();

  if (history.brokenLink) fail(history.brokenLink.message);
  requireWholeFeed(history);
  if (history.pages.length === 1) notApplicable('the feed has one page');
});

/** Old entries may be dropped and new ones added, so only those between two that both readings have count. */
function skippedBy(reading: EntryIdentity[], other: EntryIdentity[]): EntryIdentity[] {
  const digests = new Set(reading.map(({ digest }) => digest));
  const isInBoth = ({ digest }: EntryIdentity): boolean => digests.has(digest);
  const first = other.findIndex(isInBoth);
  return first < 0 ? [] : other.slice(first, other.findLastIndex(isInBoth)).filter((entry) => !isInBoth(entry));
}

plantingCheck('paging-loses-nothing', ['paging.lossless'], async ({ given, expectNone }) => {
  const { before, after } = given.twoReadings();
  if (after.pageCount === 1) {
    requireWholeFeed(after);
    notApplicable('the feed has one page');
  }
  if (after.entries.length === before.length && after.entries.at(-1)?.digest === before.at(-1)?.digest)
    untested('needs a change between two readings of the feed: set --hook');

  // New entries move the ends of the pages, so what is lost there differs between the two readings.
  const lost = [...skippedBy(after.entries, before), ...skippedBy(before, after.entries)];

  await expectNone(lost, ({ id }) => `the entry ${show(id)} is in one reading of the pages and not in the other`);
});
