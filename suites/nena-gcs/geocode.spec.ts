import { notApplicable, setUp, untested } from '../harness/index.js';
import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { unknown } from '../common/nena/known.js';
import { shareOf, spoken, stationOf, type Site } from './geography.js';
import { expectAt, expectCloseTo, expectGeocoded, expectNotConverted, frontagesFor, isAddressOf } from './judge.js';
import { check } from './suite.js';

const dataCheck = check.with(STAND_INS);

const SAMPLED = 5;
const OFF_ITS_PLACE_METRES = 40;

dataCheck('address-points-are-located', ['geocode.address-point'], async ({ gcs, given, holdings }) => {
  const sites = await given.sites();
  const unusual = [/[^ -~]/, /['&-]/, / /].flatMap(
    (pattern) => sites.find(({ civic }) => pattern.test(civic.RD ?? '')) ?? [],
  );
  const detailed = sites.filter(({ civic }) => civic.HNS ?? civic.UNIT ?? civic.UNIT_VALUE ?? civic.PRD).slice(0, 2);
  const lookalikes = sites
    .filter((site) => holdings.sites.filter((each) => isAddressOf(site.civic, each)).length > 1)
    .slice(0, SAMPLED);

  for (const site of new Set([...sites.slice(0, SAMPLED), ...unusual, ...detailed, ...lookalikes]))
    expectGeocoded(await gcs.geocode(site.civic), site, holdings);
});

dataCheck('address-points-are-located-closely', ['geocode.close'], async ({ gcs, given, holdings }) => {
  for (const site of (await given.sites()).slice(0, SAMPLED))
    expectCloseTo(await setUp('geocode a known address', () => gcs.geocode(site.civic)), site, holdings);
});

check.with(TEST_FEATURES)(
  'address-point-comes-before-the-road',
  ['geocode.prefers-point'],
  async ({ gcs, given, holdings, subjects }) => {
    const isOffItsPlace = ({ civic, at }: Site): boolean =>
      frontagesFor(holdings, civic).some((frontage) => {
        const { along, away, length } = stationOf(at, frontage.line);
        return Math.hypot(away, along - length * shareOf(frontage, Number(civic.HNO))) > OFF_ITS_PLACE_METRES;
      });
    const known = subjects.filter(isOffItsPlace).slice(0, 2);
    given.sceneBeside(known);

    for (const site of [...known, ...(await given.setBackSites())]) expectAt(await gcs.geocode(site.civic), site);
  },
);

check.with(TEST_FEATURES)(
  'similar-addresses-are-told-apart',
  ['geocode.whole-address'],
  async ({ gcs, given, holdings, lookalikes }) => {
    const scene = given.sceneBeside(lookalikes.similar);

    for (const site of lookalikes.similar) expectGeocoded(await gcs.geocode(site.civic), site, holdings);
    for (const twin of scene?.twins ?? []) expectGeocoded(await given.planted(twin.civic), twin, holdings);
  },
);

check.with(TEST_FEATURES)(
  'towns-are-told-apart',
  ['geocode.place'],
  async ({ gcs, given, holdings, lookalikes: { namesakes } }) => {
    const scene = given.sceneBeside(namesakes);
    const planted = scene?.namesake ? [scene.twins[0], scene.namesake] : [];
    if (planted.length + namesakes.length === 0) {
      const towns = new Set([...holdings.sites, ...holdings.frontages].map(({ civic }) => civic.A3));
      if (holdings.complete && towns.size === 1) notApplicable("all the target's data is in one town");
      untested('needs address points in two towns, some blocks apart: set options.data or options.addresses');
    }

    for (const site of namesakes) expectGeocoded(await gcs.geocode(site.civic), site, holdings);
    for (const site of planted) expectGeocoded(await given.planted(site.civic), site, holdings);
  },
);

dataCheck('another-state-does-not-match', ['geocode.place'], async ({ gcs, given }) => {
  const { civic } = await given.site();
  if (!civic.A1) unknown('an address with its state (A1)');
  await setUp('geocode a known address', () => gcs.geocode(civic));
  const place = { A1: civic.A1 === 'HI' ? 'AK' : 'HI', A2: 'Plumbline County', A3: 'Plumbline' };
  const elsewhere = {
    ...civic,
    ...place,
    A4: undefined,
    A5: undefined,
    PC: undefined,
    PCN: undefined,
    ADDCODE: undefined,
  };

  expectNotConverted(await gcs.ask(elsewhere), `${spoken(elsewhere)}, ${elsewhere.A1}`);
});
