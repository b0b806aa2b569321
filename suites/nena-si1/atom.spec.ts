import { ATOM_MEDIA_TYPE } from '../../formats/atom/namespaces.js';
import { expect, setUp } from '../harness/index.js';
import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { feedIn, fetchDocument, readPage } from './pages.js';
import { check } from './suite.js';

const dataCheck = check.with(STAND_INS);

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

dataCheck('entries-have-their-metadata', ['atom.metadata'], (feed) => feed.expectSound('metadata'));

dataCheck('times-are-rfc-3339', ['atom.dates'], (feed) => feed.expectSound('dates'));

dataCheck('ids-are-iris', ['atom.ids'], (feed) => feed.expectSound('ids'));

check.with(TEST_FEATURES)('ids-are-permanent', ['atom.permanent-ids'], (feed) => feed.expectSound('changedIds'));

dataCheck('ids-are-distinct', ['atom.distinct-ids'], (feed) => feed.expectSound('sharedIds'));

dataCheck('content-is-of-its-type', ['atom.content'], (feed) => feed.expectSound('content'));

dataCheck('entries-are-in-order', ['order.by-time'], (feed) => feed.expectSound('order'));

dataCheck('paging-ends', ['paging.ends'], (feed) => feed.expectSound('links'));

check.with(TEST_FEATURES)('paging-loses-nothing', ['paging.lossless'], (feed) => feed.expectSound('losses'));
