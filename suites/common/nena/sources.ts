/** Reads the data behind a service: from the user's GeoPackage, or from the Spatial Interface that feeds it. */
import { InputError, messageOf } from '../../../formats/errors.js';
import { withUserPath } from '../../../formats/files.js';
import type { Feature, Layer } from '../../../formats/geopackage/model.js';
import { GeoPackage } from '../../../formats/geopackage/reader.js';
import { Blocked, Untested, Violation, type Context } from '../../harness/index.js';
import type { DataOptions } from './data-options.js';
import { lists, SpatialInterface } from './si/client.js';
import { Downloads } from './si/downloads.js';
import type { Survey } from './si/findings.js';
import { address } from './si/probe.js';
import type { Row } from './si/row.js';
import { changesOf } from './si/rows.js';
import { geoPackageAmong, takeBaseline } from './si/survey.js';

type Take = (table: Layer, features: Iterable<Feature>) => void;

/** The openapi profile has no snapshot, so its deltas are applied in memory. */
const MOST_REPLAYED = 200_000;

export function readData(file: string, take: Take): void {
  const gpkg = withUserPath(`read options.data (${file})`, () => GeoPackage.open(file));
  try {
    for (const layer of gpkg.layers) take(layer, gpkg.features(layer));
  } finally {
    gpkg.close();
  }
}

function replayed(rows: Iterable<Row>): Iterable<Row> {
  const current = new Map<string | undefined, Row>();
  for (const row of rows) {
    if (row.operation === 'delete') current.delete(row.nguid);
    else if (current.size < MOST_REPLAYED || current.has(row.nguid)) current.set(row.nguid, row);
  }
  return current.values();
}

async function download(context: Context, take: Take): Promise<void> {
  const si = new SpatialInterface(context, context.http, await address(context));
  const formatName = geoPackageAmong(await si.all(lists.formats))?.name;
  const survey: Survey = { formatName, codings: [], planted: [], setbacks: {} };
  const history = si.profile === 'prose' ? [] : await si.transactions();
  const { packages } = await takeBaseline(new Downloads({ context, si, survey }), si, history);
  if (si.profile === 'prose') for (const { file } of packages) readData(file, take);
  else
    for (const { table, layer, feature } of replayed(changesOf(context, packages)))
      take({ ...table, name: layer }, [feature]);
}

/** With no `options.si` it looks one folder above the target. Returns why it could not, if so. */
export async function readSnapshot(context: Context, take: Take): Promise<string | undefined> {
  const { target } = context;
  const { si }: DataOptions = target.options;
  const url = URL.parse(si?.replace(/\/*$/, '/') ?? '..', si === undefined ? target.url : undefined);
  if (!url || !/^https?:$/.test(url.protocol)) throw new InputError('options.si is not an http:// or https:// URL.');
  const identity = target.accounts.si ?? (context.http.isTarget(url) ? target : { tls: target.tls });
  try {
    await context.visit(url, identity, (other) => download(other, take));
    return undefined;
  } catch (error) {
    if (![Violation, Blocked, Untested, InputError].some((kind) => error instanceof kind)) throw error;
    return si === undefined
      ? 'No data is known: set options.si, options.data or options.addresses.'
      : `The Spatial Interface at options.si could not be read: ${messageOf(error)}`;
  }
}
