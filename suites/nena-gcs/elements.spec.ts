/**
 * Which element holds which part of an address. The XML is written and read here by name, not by the PIDF-LO code that
 * the mock uses too, and each expected value is the one that was planted.
 */
import { leaf, toXml } from '../../formats/xml/index.js';
import { expect, notApplicable, setUp, untested } from '../harness/index.js';
import { answerIn } from '../common/nena/conversion.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import { Planter } from '../common/nena/planter.js';
import { GEOCODE, pidfLo, REVERSE, shapeIn, type GeocodeService } from './client.js';
import { sameText, siteOf, spoken, type Site } from './geography.js';
import { expectGeocoded } from './judge.js';
import { draftSite, streetName } from './scene.js';
import { check } from './suite.js';

const plantingCheck = check.with(TEST_FEATURES);

const CIVIC = 'urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr';

/** The site's place, street name and number, with these directions. The order is that of RFC 5139, 4. */
function withDirections({ civic }: Site, before: string, after: string): string {
  const { country, A1, A2, A3, A4, A5, RD, STS, HNO, PC } = civic;
  const values = { country, A1, A2, A3, A4, A5, PRD: before, RD, STS, POD: after, HNO, PC };
  const elements = Object.entries(values).flatMap(([name, text]) => leaf(name, text) ?? []);
  return (
    '<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:gp="urn:ietf:params:xml:ns:pidf:geopriv10"' +
    ' entity="pres:test@plumbline.example"><tuple id="location1"><status><gp:geopriv><gp:location-info>' +
    `<civicAddress xmlns="${CIVIC}">${elements.map((each) => toXml(each)).join('')}</civicAddress>` +
    '</gp:location-info><gp:usage-rules/></gp:geopriv></status></tuple></presence>'
  );
}

/** The elements of the address that a site's position is converted to, by name. */
async function elementsAt(gcs: GeocodeService, site: Site): Promise<Partial<Record<string, string>>> {
  const { root } = await setUp('convert a planted position', async () =>
    answerIn(await gcs.send(REVERSE, pidfLo({ shape: { type: 'Point', centre: site.at } })), REVERSE),
  );
  const filled = root.first('//*:civicAddress')?.elements.filter(({ text }) => text) ?? [];
  const elements = Object.fromEntries(filled.map(({ localName, text }) => [localName, text]));
  if (!sameText(elements.RD, site.civic.RD))
    untested(`the position of ${spoken(site.civic)}, which was planted, is converted to another street`);
  return elements;
}

plantingCheck('directions-are-read-in-their-places', ['geocode.whole-address'], async ({ gcs, given, holdings }) => {
  const { northEast, eastNorth } = await given.servedScene();

  const first = await gcs.send(GEOCODE, withDirections(northEast, 'North', 'East'));
  const second = await gcs.send(GEOCODE, withDirections(eastNorth, 'East', 'North'));

  expectGeocoded(shapeIn(first, 'PRD North with POD East'), northEast, holdings);
  expectGeocoded(shapeIn(second, 'PRD East with POD North'), eastNorth, holdings);
});

plantingCheck('directions-are-written-in-their-places', ['reverse.directions'], async ({ gcs, given }) => {
  const { northEast } = await given.servedScene();

  const { PRD, POD } = await elementsAt(gcs, northEast);

  if (!PRD && !POD) notApplicable('the answer has neither of these elements, which are optional');
  const street = `North ${northEast.civic.RD} Street East`;
  if (PRD) expect(PRD, `PRD of ${street}`).toSatisfy(() => /^n(orth|\.)?$/i.test(PRD), 'North');
  if (POD) expect(POD, `POD of ${street}`).toSatisfy(() => /^e(ast|\.)?$/i.test(POD), 'East');
});

// It plants its own address, so that a target that refuses an unknown postal community still gets the rest of the scene.
plantingCheck(
  'postal-community-is-in-pcn',
  ['reverse.postal-community'],
  async ({ context, gcs, given, holdings, known }) => {
    const { postalPlace, model } = given.scene();
    const planter = new Planter(context, known);
    const community = streetName(context);
    const fields = { Add_Number: 9, St_Name: streetName(context), Post_Comm: community, Post_Code: undefined };
    const feature = draftSite(planter, postalPlace, fields, model);
    if (!planter.hasField(feature.layer, 'Post_Comm')) notApplicable('the address points have no postal community');
    const site = siteOf(feature);
    await planter.publish(feature);
    await setUp('find a planted address', () =>
      context.eventually('a planted feature is geocoded', async () => {
        expectGeocoded(await gcs.geocode({ ...site.civic, PCN: undefined }), site, holdings);
      }),
    );

    const { PCN } = await elementsAt(gcs, site);

    if (!PCN) notApplicable('the answer has no PCN, which is optional');
    expect(PCN, `PCN of ${spoken(site.civic)}`).toSatisfy(() => sameText(PCN, community), community);
  },
);
