/** Which packages are sent, and how. */
import { createDeflate } from 'node:zlib';
import type { Variant } from '../../../host/variant.js';
import { operationsIn, type Transaction } from '../../core/model.js';
import { fault, inBoth, onePackage, onQuery, prose, refusesWith, unlessRefused } from '../alterations.js';
import { isGap, mapFeatures } from '../reference/model.js';
import { GEOPACKAGE, NO_CODING } from '../reference/offers.js';
import { refuse } from '../reference/refusal.js';

const SHAPEFILE = {
  name: 'Shapefile',
  description: 'Esri Shapefile',
  version: '1998',
  mediaType: 'application/vnd.shp',
  extension: 'shp',
};

/** Makes two of a transaction of three inserts. The second has a number halfway to the next. */
function split(whole: Transaction): Transaction[] {
  const [item] = whole.items;
  if (item?.insertCount !== 3 || operationsIn(whole) !== 3) return [whole];
  return [1, 2].map((insertCount, index) => ({
    ...whole,
    number: whole.number + index / 2,
    items: [{ ...item, insertCount }],
  }));
}

export const exportFaults: Variant[] = [
  fault('geopackage-is-not-listed', 'formats.geopackage', 'Lists only Shapefile.', () => ({
    supportedFormats: () => [SHAPEFILE],
  })),
  fault('listed-format-is-refused', 'formats.usable', 'Lists a format that it cannot export.', (reference) => ({
    supportedFormats: () => [...reference.supportedFormats(), SHAPEFILE],
    findFormat: (name) => (name === SHAPEFILE.name ? refuse('unknown-format', 'Not yet.') : reference.findFormat(name)),
  })),
  prose(
    fault('media-type-is-an-extension', 'formats.registered', 'Lists "gpkg" as the media type.', (reference) => ({
      describeFormat: (format) => reference.describeFormat({ ...format, mediaType: format.extension }),
    })),
  ),
  prose(
    fault('media-type-is-private', 'formats.registered', 'Lists a media type of its own making.', (reference) => ({
      describeFormat: (format) =>
        reference.describeFormat({ ...format, mediaType: `application/x-${format.extension}` }),
    })),
  ),
  fault(
    'default-format-is-geojson',
    'formats.default',
    'Sends GeoJSON when no format is named.',
    (reference, live) => ({
      details: (call) =>
        call.query.has('formatName')
          ? reference.details(call)
          : live.json({ type: 'FeatureCollection', features: [] }, call),
    }),
  ),
  fault(
    'upload-is-split',
    'transactions.one-per-upload',
    'Commits an upload in batches, each as a transaction.',
    (reference) => ({
      log: () => reference.log().flatMap(split),
      deltaOf(part) {
        const whole = reference.log().find(({ number }) => number === Math.floor(part.number)) ?? part;
        const tables = reference.deltaOf(whole);
        if (split(whole).length === 1) return tables;
        const isFirst = part.number === whole.number;
        return tables.map((table) =>
          mapFeatures(table, (change, index) => ((index === 0) === isFirst ? change : undefined)),
        );
      },
    }),
  ),
  fault(
    'coding-is-not-registered',
    'codings.registered',
    'Lists "zip", which is not a transfer coding.',
    (reference) => ({
      supportedCodings: () => [...reference.supportedCodings(), 'zip'],
    }),
  ),

  fault(
    'details-of-one-runs-to-the-end',
    'details.one',
    'Takes one identifier as the start of an open range.',
    (reference, live) => ({
      select: (list) =>
        reference.select(list).flatMap((each) => (/[:;]/.test(list) ? each : [each, ...live.after(each)])),
    }),
  ),
  fault('range-leaves-out-its-end', 'details.range', 'Stops a range before its last identifier.', (reference) => ({
    range: (first, last) => reference.range(first, last).slice(0, -1),
  })),
  fault('list-ends-at-a-semicolon', 'details.list', 'Takes a semicolon as the end of the parameter.', (reference) => ({
    select: (list) => reference.select(list.split(';')[0] ?? ''),
  })),
  fault(
    'list-is-read-as-a-range',
    'details.list',
    'Sends everything from the lowest identifier to the highest.',
    (reference, live) => ({
      select(list) {
        const [first, ...others] = reference.select(list);
        return first ? live.range(first, others.at(-1) ?? first) : [];
      },
    }),
  ),
  fault('details-are-one-package', 'details.package-each', 'Merges several transactions into one package.', onePackage),
  fault('gap-is-481', 'details.gap', 'Refuses a list that has a gapped identifier.', (reference) => ({
    select: (list) =>
      reference
        .select(list)
        .map((each) => (isGap(each) ? refuse('unknown-transaction', 'No such transaction.') : each)),
  })),
  fault(
    'malformed-list-is-mended',
    'details.malformed',
    'Picks the numbers out of a list of any form.',
    (reference, live) => ({
      select: (list) =>
        unlessRefused(
          () => reference.select(list),
          () => live.log().filter((each) => list.includes(live.idOf(each))),
          'bad-parameter',
          'unknown-transaction',
        ),
    }),
  ),
  fault('export-is-the-newest', 'export.one', 'Exports the newest transaction whichever is asked for.', (_, live) => ({
    export: (call) => live.send(live.packagesOf(live.log().slice(-1), GEOPACKAGE), NO_CODING, call),
  })),
  fault(
    'export-from-is-exclusive',
    'export.from',
    'Leaves out the transaction that export/from starts with.',
    (reference, live) => ({
      exportFrom(call) {
        const [next] = live.after(live.findTransaction(live.required(call, 'transactionId'), 'unknown-transaction'));
        if (next) call.query.set('transactionId', live.idOf(next));
        return reference.exportFrom(call);
      },
    }),
  ),
  fault(
    'export-from-compares-as-text',
    'export.from',
    'Compares identifiers as text, so 100 is not after 99.',
    (reference, live) => ({
      after: (transaction) => reference.after(transaction).filter((each) => live.idOf(each) > live.idOf(transaction)),
    }),
  ),

  ...inBoth(
    fault(
      'unknown-data-is-404',
      'data.481',
      'Answers 404 for the data of an unknown transaction.',
      refusesWith(404, 'unknown-transaction'),
    ),
  ),
  ...inBoth(
    fault(
      'unknown-format-is-geopackage',
      'data.482',
      'Sends a GeoPackage for a format that it does not know.',
      (reference) => ({
        findFormat: (name) =>
          unlessRefused(
            () => reference.findFormat(name),
            () => GEOPACKAGE,
            'unknown-format',
          ),
      }),
    ),
  ),
  fault(
    'unknown-coding-is-ignored',
    'data.483',
    'Sends plain data for a coding that it does not know.',
    (reference) => ({
      findCoding: (name) =>
        unlessRefused(
          () => reference.findCoding(name),
          () => NO_CODING,
          'unknown-coding',
        ),
    }),
  ),
  ...inBoth(
    fault('data-is-sent-as-text', 'data.media-type', 'Sends packages as text/plain.', (reference) => ({
      send: (parcel, coding, call) => reference.send({ ...parcel, mediaType: 'text/plain' }, coding, call),
    })),
  ),
  fault('coding-is-not-applied', 'coding.applied', 'Accepts a coding, and sends plain data.', (reference) => ({
    send: (parcel, _coding, call) => reference.send(parcel, NO_CODING, call),
  })),
  fault('every-coding-is-deflate', 'coding.applied', 'Uses deflate when gzip is asked for.', (reference) => ({
    encoder: (coding) => reference.encoder(coding) && createDeflate(),
    codingHeaders: () => reference.codingHeaders('deflate'),
  })),
  prose(
    fault(
      'gzip-is-the-default',
      'coding.none-by-default',
      'Applies gzip when no coding is asked for.',
      onQuery((query) => {
        if (!query.has('transferCoding')) query.set('transferCoding', 'gzip');
      }),
    ),
  ),
];
