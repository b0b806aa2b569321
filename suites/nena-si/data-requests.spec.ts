/** The formats, codings and refusals of the operations that return data. */
import { statSync } from 'node:fs';
import { STAND_INS } from '../common/nena/effects.js';
import { lists } from '../common/nena/si/client.js';
import { changed, discard, Downloads, oneTransaction, type Order } from '../common/nena/si/downloads.js';
import { unknownId } from '../common/nena/si/model.js';
import { geoPackageAmong, mediaTypeOf } from '../common/nena/si/survey.js';
import { DECODABLE, plainCoding } from '../common/nena/si/unpack.js';
import { Blocked, expect, fail, notApplicable, setUp, statusMatches, untested } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { changesIn, changesOfEach, expectSameChanges, smallTransaction } from './samples.js';
import { check } from './suite.js';

const dataCheck = check.with(STAND_INS);

/** IANA's HTTP Transfer Coding Registry, less the reserved name "trailers". */
const REGISTERED = ['chunked', 'compress', 'deflate', 'gzip', 'identity', 'x-compress', 'x-gzip'];
const GEOPACKAGE_TYPE = 'application/geopackage+sqlite3';
/** By RFC 6838, a subtype that starts with "x." cannot be registered, and no format for map data has "x-". */
const REGISTRABLE =
  /^(application|audio|font|haptics|image|message|model|multipart|text|video)\/(?!x[-.])[a-z\d][\w!#$&^.+-]*\s*(;|$)/i;
const WRAPPERS = {
  zip: /zip|octet-stream/,
  multipart: /^multipart\//,
  json: /json$/,
  coded: /gzip|zlib|deflate|brotli|octet-stream/,
};
const MOST_FORMATS = 20;

/** The request is first shown to succeed without the change. */
async function expectRefusal({ si }: Fixtures, order: Order, change: Order['query'], status: number): Promise<void> {
  // A snapshot is too costly for that, and the probe has taken one.
  if (order.path !== 'snapshot') {
    await setUp(`ask for ${order.path}`, async () =>
      expect((await si.download(order.path, order.query)).reply).toHaveStatus(200),
    );
  }
  const { reply } = await si.download(order.path, { ...order.query, ...change });
  expect(reply, order.path).toHaveStatus(status);
}

check('geopackage-is-a-supported-format', ['formats.geopackage'], async ({ si, survey }) => {
  const formats = await si.all(lists.formats);

  const names = formats.map(({ name }) => name);
  if (!geoPackageAmong(formats) && !names.includes(survey.formatName ?? ''))
    fail(
      `none of the formats is GeoPackage: ${names.join(', ') || 'the list is empty'} (if one is, set options.formatName)`,
    );
});

dataCheck('every-listed-format-is-served', ['formats.usable'], async (fixtures) => {
  const { si, survey } = fixtures;
  const formats = await setUp('list the formats', () => si.all(lists.formats));
  if (formats.length === 0) throw new Blocked('no format is listed, not even GeoPackage');
  const { id } = await smallTransaction(fixtures);

  for (const { name } of formats.slice(0, MOST_FORMATS)) {
    const { path, query } = new Downloads({ ...fixtures, survey: { ...survey, formatName: name } }).delta(id);
    const { reply, file } = await si.download(path, query);

    expect(reply, `the format ${name}`).toHaveStatus(200);
    if (statSync(file).size === 0) fail(`the transaction ${id} is empty in the format ${name}`, reply);
  }
});

check('formats-have-registered-media-types', ['formats.registered'], async ({ si }) => {
  // One that is absent is for the check of the schema.
  const types = (await si.all(lists.formats)).flatMap((format) => mediaTypeOf(format) ?? []);
  if (types.length === 0) throw new Blocked('no format is listed with a media type');

  expect(
    types.filter((type) => !REGISTRABLE.test(type)),
    "media types that cannot be in IANA's registry",
  ).toBeEmpty();
});

dataCheck('default-format-is-geopackage', ['formats.default'], async (fixtures) => {
  const { id } = await smallTransaction(fixtures);
  const downloads = new Downloads(fixtures);
  const named = await changesOfEach(fixtures, [id]);
  const order = changed(downloads.delta(id), { formatName: undefined });

  // The parameter is also called mandatory.
  if (statusMatches((await fixtures.si.download(order.path, order.query)).reply.status, '4xx')) return;

  expectSameChanges(
    'the reply without formatName',
    changesIn(fixtures, (await downloads.fetch(order)).packages),
    named,
  );
});

check('codings-have-registered-names', ['codings.registered'], async ({ si }) => {
  const names = (await si.all(lists.codings)).map(({ name }) => name);

  expect(
    names.filter((name) => !REGISTERED.includes(name.toLowerCase())),
    'names outside the HTTP Transfer Coding Registry',
  ).toBeEmpty();
});

dataCheck('data-of-an-unknown-transaction', ['data.481'], async (fixtures) => {
  const { id } = await smallTransaction(fixtures);
  const unknown = unknownId(await fixtures.history());
  const downloads = new Downloads(fixtures);

  if (fixtures.si.profile === 'prose') {
    for (const transactionIdsList of [unknown, `${id};${unknown}`])
      await expectRefusal(fixtures, downloads.delta(id), { transactionIdsList }, 481);
  } else {
    for (const order of downloads.everyKind(id)) await expectRefusal(fixtures, order, { transactionId: unknown }, 481);
  }
});

dataCheck('data-in-an-unknown-format', ['data.482'], async (fixtures) => {
  const { id } = await smallTransaction(fixtures);

  for (const order of new Downloads(fixtures).everyKind(id))
    await expectRefusal(fixtures, order, { formatName: 'NoSuchFormat' }, 482);
});

dataCheck('data-in-an-unknown-coding', ['data.483'], async (fixtures) => {
  const { id } = await smallTransaction(fixtures);

  for (const order of [...new Downloads(fixtures).everyKind(id), oneTransaction(id)]) {
    await expectRefusal(fixtures, order, { transferCoding: 'no-such-coding' }, 483);
  }
});

dataCheck('package-has-its-media-type', ['data.media-type'], async (fixtures) => {
  const { id } = await smallTransaction(fixtures);
  const downloads = new Downloads(fixtures);
  const listed = String(fixtures.survey.mediaType ?? GEOPACKAGE_TYPE)
    .replace(/\s*;.*/, '')
    .toLowerCase();

  for (const order of downloads.everyKind(id)) {
    const { reply, container, codings } = await setUp(`download ${order.path}`, () => downloads.fetch(order));

    if (container && WRAPPERS[container].test(reply.mediaType)) continue;
    if (codings.length > 0 && WRAPPERS.coded.test(reply.mediaType)) continue;
    expect(reply, order.path).toHaveMediaType(...new Set([listed, GEOPACKAGE_TYPE]));
  }
});

dataCheck('each-listed-coding-is-applied', ['coding.applied'], async (fixtures) => {
  const listed = (await setUp('list the codings', () => fixtures.si.all(lists.codings)))
    .map(({ name }) => name)
    .filter((name) => !['identity', 'chunked'].includes(plainCoding(name)));
  if (listed.length === 0) notApplicable('the target lists no coding that changes a package');
  const codings = listed.filter((name) => DECODABLE.includes(plainCoding(name)));
  const unknown = listed.filter((name) => !codings.includes(name)).join(', ');
  if (codings.length === 0) untested(`we can undo ${DECODABLE.join(', ')}, but not ${unknown}`);
  if (unknown) fixtures.context.notes.push(`Not tried, because we cannot undo it: ${unknown}.`);
  const { id } = await smallTransaction(fixtures);
  const downloads = new Downloads(fixtures);
  const plain = await changesOfEach(fixtures, [id]);

  for (const transferCoding of codings) {
    for (const order of [...downloads.everyKind(id), oneTransaction(id)]) {
      const { packages, codings: undone } = await downloads.unpacked(changed(order, { transferCoding }));

      const what = `the reply to ${order.path} with transferCoding=${transferCoding}`;
      expect(undone, `the codings of ${what}`).toContain(plainCoding(transferCoding));
      if (order.query.transactionIdsList) expectSameChanges(what, changesIn(fixtures, packages), plain);
      discard(packages);
    }
  }
});

dataCheck('no-coding-unless-asked', ['coding.none-by-default'], async (fixtures) => {
  const { id } = await smallTransaction(fixtures);
  const downloads = new Downloads(fixtures);

  for (const order of [downloads.delta(id), oneTransaction(id)]) {
    const { codings } = await setUp(`download ${order.path}`, () => downloads.unpacked(order));

    expect(codings, `the codings of the reply to ${order.path}`).toBeEmpty();
  }
});
