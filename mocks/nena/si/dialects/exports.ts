/** How packages travel. */
import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { decodeGeometry } from '../../../../formats/geopackage/geometry.js';
import type { Variant } from '../../../host/variant.js';
import type { Table, Transaction } from '../../core/model.js';
import { dialect, onePackage, openapi, prose, textParcel, type Alter, type Parts } from '../alterations.js';
import { isGap, type Parcel } from '../reference/model.js';
import { GEOPACKAGE, NO_CODING } from '../reference/offers.js';
import { zipped } from '../reference/zip.js';

const GEOJSON = {
  name: 'GeoJSON',
  description: 'GeoJSON',
  version: 'RFC 7946',
  mediaType: 'application/geo+json',
  extension: 'geojson',
};

function* featureCollection(tables: readonly Table[]): Iterable<string> {
  yield '{"type":"FeatureCollection","features":[';
  let separator = '';
  for (const { features } of tables) {
    for (const { properties, geometry } of features) {
      yield (
        separator +
        JSON.stringify({ type: 'Feature', properties, geometry: (geometry && decodeGeometry(geometry)) ?? null })
      );
      separator = ',';
    }
  }
  yield ']}';
}

function multipart(parts: readonly Parcel[]): Parcel {
  const boundary = randomUUID();
  async function* body(): AsyncIterable<Uint8Array> {
    for (const { name, mediaType, content } of parts) {
      yield Buffer.from(
        `--${boundary}\r\nContent-Type: ${mediaType}\r\nContent-Disposition: attachment; filename="${name}"\r\n\r\n`,
      );
      yield* content;
      yield Buffer.from('\r\n');
    }
    yield Buffer.from(`--${boundary}--\r\n`);
  }
  return { name: 'transactions', mediaType: `multipart/mixed; boundary=${boundary}`, content: body() };
}

const gapAs =
  (parcel: (transaction: Transaction, live: Parts) => Parcel): Alter =>
  (reference, live) => ({
    deltaPackage: (transaction, format) =>
      isGap(transaction) ? parcel(transaction, live) : reference.deltaPackage(transaction, format),
  });

export const exportDialects: Variant[] = [
  prose(
    dialect('transaction-is-an-object', 'Returns one transaction as its Transaction object.', (_, live) => ({
      transaction(call) {
        const transaction = live.findTransaction(call.pathId, 'not-found');
        const coding = live.codingOf(call);
        if (coding === NO_CODING) return live.json(live.describe(transaction), call);
        return live.send(
          textParcel('transaction.json', 'application/json', JSON.stringify(live.describe(transaction))),
          coding,
          call,
        );
      },
    })),
  ),
  prose(dialect('bundle-is-always-a-zip', 'Puts even one package into a zip.', () => ({ bundle: zipped }))),
  prose(dialect('bundle-is-multipart', 'Sends packages as multipart/mixed.', () => ({ bundle: multipart }))),
  openapi(
    dialect('bundle-is-bare-for-one', 'Sends one package as it is, with no zip.', () => ({
      bundle: (packages) => (packages.length === 1 && packages[0]) || zipped(packages),
    })),
  ),
  dialect(
    'bundle-has-a-manifest',
    'Puts packages in a folder of a zip, under longer names, beside a manifest.',
    () => ({
      bundle(packages) {
        const files = packages.map((each) => ({ ...each, name: `deltas/transaction_${each.name}` }));
        return zipped([
          textParcel('manifest.json', 'application/json', JSON.stringify(files.map(({ name }) => name))),
          ...files,
        ]);
      },
    }),
  ),
  openapi(
    dialect(
      'export-from-is-one-package',
      'Puts the deltas of export/from into one package, in their order.',
      onePackage,
    ),
  ),
  prose(
    dialect(
      'gap-is-an-empty-file',
      'Shows a gap as a file with no bytes.',
      gapAs((gap, live) => textParcel(`${live.idOf(gap)}.noop`, 'application/octet-stream', '')),
    ),
  ),
  prose(
    dialect(
      'gap-is-an-object',
      'Shows a gap as its Transaction object.',
      gapAs((gap, live) =>
        textParcel(`${live.idOf(gap)}.json`, 'application/json', JSON.stringify(live.describe(gap))),
      ),
    ),
  ),
  prose(
    dialect('coding-is-transfer-encoding', 'Names the coding in Transfer-Encoding.', () => ({
      codingHeaders: (coding) => ({ 'Transfer-Encoding': `${coding}, chunked` }),
    })),
  ),
  prose(
    dialect('coding-is-in-the-body', 'Sends a coded file, with no header for the coding.', () => ({
      codingHeaders: (coding) => ({ 'Content-Type': coding === 'gzip' ? 'application/gzip' : 'application/zlib' }),
    })),
  ),
  prose(dialect('codings-are-only-gzip', 'Offers only gzip.', () => ({ supportedCodings: () => ['gzip'] }))),
  prose(
    dialect('codings-include-identity', 'Lists identity, and lists it first.', (reference) => ({
      supportedCodings: () => [NO_CODING, ...reference.supportedCodings()],
    })),
  ),
  dialect('formats-have-other-names', 'Calls GeoPackage "fmt 1.a", and lists GeoJSON before it.', (reference) => ({
    supportedFormats: () => [GEOJSON, { ...GEOPACKAGE, name: 'fmt 1.a' }],
    writePackage: (path, tables, format, signal) =>
      format === GEOJSON
        ? pipeline(featureCollection(tables), createWriteStream(path), { signal })
        : reference.writePackage(path, tables, format, signal),
  })),
];
