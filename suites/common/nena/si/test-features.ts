/** The features that we plant: copies of one of the target's address points, so that they pass its QA. */
import { randomInt } from 'node:crypto';
import { decodeGeometry, encodeGeometry } from '../../../../formats/geopackage/geometry.js';
import type { Feature, Layer } from '../../../../formats/geopackage/model.js';
import { GeoPackageError } from '../../../../formats/geopackage/reader.js';
import { canonicalLayer, columnNamed, nguidColumn } from '../../../../formats/nena/layers.js';
import type { Context } from '../../../harness/index.js';
import { expiryAfter } from '../uploads.js';
import type { Row } from './row.js';

type Fields = Record<string, string | number | null>;

export interface TestFeature {
  nguid: string;
  fields: Fields;
  position: number[];
}

export interface Template extends TestFeature {
  layer: Layer;
}

/** About a metre, in degrees. */
const STEP = 0.00001;
const NOTICE = 'PLUMBLINE TEST, NOT A REAL ADDRESS';
const NOTICE_FIELDS = ['Addtl_Loc', 'LocMarker', 'LandmkName', 'Building'];
const SPARE_FIELDS = ['Seat', 'Room', 'Floor'];

export const isTestFeature = (nguid = ''): boolean => /plb-\w+-[\da-f]{10}/.test(nguid);

export function positionOf({ geometry }: Feature): number[] | undefined {
  try {
    const shape = geometry && decodeGeometry(geometry);
    return shape?.type === 'Point'
      ? shape.coordinates
      : shape?.type === 'MultiPoint'
        ? shape.coordinates[0]
        : undefined;
  } catch (error) {
    if (error instanceof GeoPackageError) return undefined;
    throw error;
  }
}

export function templateFrom(layer: Layer, feature: Feature): Template | undefined {
  const nguid = feature.properties[nguidColumn(layer) ?? ''];
  const position = positionOf(feature);
  if (typeof nguid !== 'string' || !position || isTestFeature(nguid)) return undefined;
  const values = layer.columns.map(({ name }) => [name, feature.properties[name] ?? null] as const);
  const fields = Object.fromEntries(values.map(([name, value]) => [name, Buffer.isBuffer(value) ? null : value]));
  return { layer, nguid, fields, position };
}

export function findTemplate(rows: Iterable<Row>): Template | undefined {
  for (const { layer, operation, table, feature } of rows) {
    if (layer !== 'SiteStructureAddressPoint' || operation === 'delete') continue;
    const template = templateFrom(canonicalName(table, layer), feature);
    if (template) return template;
  }
  return undefined;
}

/** The target's own name for the layer, unless that is the name of a table of inserts or updates. */
function canonicalName(table: Layer, standard: string): Layer {
  return canonicalLayer(table.name) ? table : { ...table, name: standard };
}

/** Sets the first of these fields that the layer has. */
function set(layer: Layer, names: string[], value: Fields[string]): Fields {
  const column = names.map((name) => columnNamed(layer, name)).find(Boolean);
  return column ? { [column]: value } : {};
}

/** Sets a field that repeats other data, if it is in use. */
function repeat(template: Template, name: string, value: Fields[string]): Fields {
  const isUsed = (template.fields[columnNamed(template.layer, name) ?? ''] ?? null) !== null;
  return isUsed ? set(template.layer, [name], value) : {};
}

/** A new NGUID with the run's mark, in the form and the agency of a real one. */
export function testNguid(context: Context, real: string): string {
  const [, kind = 'urn:emergency:uid:gis:SSAP'] = /^(urn:emergency:uid:gis:[^:]+):/i.exec(real) ?? [];
  const agency = /[:@]([^:@]+)$/.exec(real)?.[1] ?? 'example.org';
  // The 2018 edition writes an NGUID as local@agency.
  return /^[^:]+@/.test(real) ? `${context.unique()}@${agency}` : `${kind}:${context.unique()}:${agency}`;
}

export function newFeature(context: Context, template: Template): TestFeature {
  const { layer, position } = template;
  const nguid = testNguid(context, template.nguid);
  const number = randomInt(900_000, 1_000_000);
  const fields = {
    ...template.fields,
    [nguidColumn(layer) ?? 'NGUID']: nguid,
    ...set(layer, ['DateUpdate'], new Date(context.now()).toISOString()),
    ...set(layer, ['Expire'], expiryAfter(context.now())),
    ...set(layer, ['Add_Number'], number),
    ...repeat(template, 'AddNum_Cmp', String(number)),
    ...set(layer, NOTICE_FIELDS, NOTICE),
    ...set(layer, SPARE_FIELDS, 'TEST'),
  };
  return { nguid, fields, position };
}

/** One field is changed, one is emptied, and the point is moved. */
export function revised(context: Context, template: Template, feature: TestFeature): TestFeature {
  const [x = 0, y = 0, ...height] = feature.position;
  const [east, north] = [x + STEP, y + STEP].map((each) => Number(each.toFixed(7))) as [number, number];
  const fields = {
    ...feature.fields,
    ...set(template.layer, ['DateUpdate'], new Date(context.now()).toISOString()),
    ...set(template.layer, NOTICE_FIELDS, `${NOTICE}, REVISED`),
    ...set(template.layer, SPARE_FIELDS, null),
    ...repeat(template, 'Longitude', east),
    ...repeat(template, 'Latitude', north),
  };
  return { ...feature, fields, position: [east, north, ...height] };
}

export function encoded({ geometry }: Layer, { fields, position }: TestFeature): Feature {
  const shape = /^multi/i.test(geometry?.type ?? '')
    ? { type: 'MultiPoint' as const, coordinates: [position] }
    : { type: 'Point' as const, coordinates: position };
  return { properties: fields, geometry: encodeGeometry(shape, geometry?.srsId) };
}
