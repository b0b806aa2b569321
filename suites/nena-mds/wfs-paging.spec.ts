import { TOLERANCE } from '../common/nena/positions.js';
import { anyOf, expect, notApplicable } from '../harness/index.js';
import { around, vertices } from './boxes.js';
import { keysOf, type Page } from './features.js';
import { follow } from './links.js';
import { check } from './suite.js';
import { inBox } from './wfs.js';

/** Others may edit the data between two requests, but hardly in four rounds running. */
const despiteEdits = (round: () => Promise<void>): Promise<void> => anyOf(round, round, round, round);

check('wfs-count-limits-a-page', ['wfs.count'], async ({ wfs, given }) => {
  const { type } = given.several(3);

  const { features } = await wfs.page(type, { COUNT: 2 });

  expect(features.length, 'the number of features').toEqual(2);
});

check('wfs-pages-neither-skip-nor-repeat', ['wfs.start-index'], async ({ wfs, given }) => {
  const { type, features } = given.several(3);
  const COUNT = Math.min(3, Math.floor(features.length / 3));

  await despiteEdits(async () => {
    const whole = await wfs.page(type, { COUNT: 3 * COUNT });
    const paged: string[] = [];
    for (const page of [0, 1, 2])
      paged.push(...keysOf((await wfs.page(type, { COUNT, STARTINDEX: page * COUNT })).features));

    expect(paged, `three pages of ${COUNT}, against one of ${3 * COUNT}`).toHaveMembers(keysOf(whole.features));
  });
});

check('wfs-matched-counts-the-whole-result', ['wfs.matched'], async ({ wfs, given }) => {
  const { type, features } = given.several(3);
  const spot = inBox(type, around(vertices(features[0])[0] ?? [0, 0], 3 * TOLERANCE));

  await despiteEdits(async () => {
    const { matched } = await wfs.page(type);
    const few = await wfs.page(type, { ...spot, COUNT: 100 });

    if (matched !== undefined) {
      expect(matched, 'numberMatched').toSatisfy((count) => count >= features.length, `at least ${features.length}`);
      const last = await wfs.page(type, { STARTINDEX: matched - 1, COUNT: 2 });
      expect(last.features.length, `the number of features from index ${matched - 1} of ${matched}`).toEqual(1);
      expect(last.matched ?? matched, 'numberMatched on the last page').toEqual(matched);
    }
    if (!wfs.mayBeFull(few.features.length, 100))
      expect(few.matched ?? few.features.length, 'numberMatched for a small box').toEqual(few.features.length);
  });
});

check('wfs-hits-only-counts', ['wfs.hits'], async ({ wfs, given }) => {
  const { type, features } = given.specimen();

  const { root, members, matched } = await wfs.page(type, { RESULTTYPE: 'hits', COUNT: undefined });

  expect(members.length, 'the number of features').toEqual(0);
  expect(root.attribute('numberReturned'), 'numberReturned').toEqual('0');
  expect(matched ?? Infinity, 'numberMatched').toSatisfy(
    (count) => count >= features.length,
    `at least ${features.length}`,
  );
});

check('wfs-pages-link-to-their-neighbours', ['wfs.page-links'], async ({ context, wfs, given }) => {
  if (!wfs.offer.pagesResults) notApplicable('the WFS does not declare ImplementsResultPaging');
  const { type } = given.several(4);
  const linked = ({ root }: Page, name: string): Promise<Page> => {
    const link = expect(root.attribute(name), `the link "${name}"`).toBePresent();
    const base = wfs.facts.queryUrl ?? wfs.facts.url;
    return follow(context, link, base, async (url) => wfs.read(await context.http.get(new URL(url))));
  };

  await despiteEdits(async () => {
    const whole = await wfs.page(type, { COUNT: 4 });
    const first = await wfs.page(type, { COUNT: 2 });
    const second = await linked(first, 'next');
    const back = await linked(second, 'previous');

    expect(keysOf([...first.features, ...second.features]), 'two linked pages').toHaveMembers(keysOf(whole.features));
    expect(keysOf(back.features), 'the previous page').toHaveMembers(keysOf(first.features));
  });
});
