import { readHeader, verticesOf } from '../geopackage/geometry.js';
import { type Column, type Feature, GeoPackageError, type Layer, type Value, WGS84 } from '../geopackage/model.js';
import type { GeoPackage } from '../geopackage/reader.js';
import { isEmpty, type Shape } from '../geopackage/wkb.js';
import { clip } from '../text.js';
import { parseInstant } from '../time.js';
import { needsValue } from './fields.js';
import { canonicalLayer, columnForField, nguidColumn, standardLayer } from './layers.js';
import { REQUIRED_LAYERS } from './required-layers.js';
import { serviceLayerOf } from './services.js';

export interface NenaProblem {
  /**
   * `missing-layer`, `missing-field`, `required-value`, `value-type`, `nguid-form`, `duplicate-nguid` or `geometry`;
   * for boundaries, `outside-boundary` or `uncovered`.
   */
  rule: string;
  layer: string;
  nguid?: string;
  field?: string;
  message: string;
}

export interface LayerOptions {
  /** A snapshot, which must have every required layer. */
  complete: boolean;
  skip?: (layer: Layer, feature: Feature) => boolean;
}

/** How many examples of one rule are kept for one layer. */
export const MAX_EXAMPLES = 20;

/** The current form, or the 2018 edition's `local@agency`. A local id may itself hold colons. */
const NGUID = /^(urn:emergency:uid:gis:[^:\s]+:.+:[^:\s]+|[^@]+@[^@\s]+)$/i;

const FAMILIES: Record<string, RegExp> = {
  POINT: /POINT$/,
  MULTILINESTRING: /(STRING|CURVE)$/,
  MULTIPOLYGON: /(POLYGON|SURFACE)$/,
};

interface Plan {
  nguid?: string;
  /** Only the fields that have a rule, each with the column that holds it. */
  fields: (Column & { column: string | undefined; lastGood?: Value })[];
  geometryType: string;
}

const plans = new WeakMap<Layer, Plan | undefined>();

function planFor(layer: Layer): Plan | undefined {
  if (!plans.has(layer)) {
    const canonical = canonicalLayer(layer.name);
    const standard = canonical === undefined ? undefined : standardLayer(canonical);
    const names = layer.columns.map(({ name }) => name);
    plans.set(
      layer,
      standard && {
        nguid: nguidColumn(layer),
        fields: standard.columns
          .map((field) => ({ ...field, notNull: needsValue(field, names) }))
          .filter(({ notNull, type }) => notNull || !type.startsWith('TEXT'))
          .map((field) => ({ ...field, column: columnForField(layer, field.name) })),
        geometryType: standard.geometry?.type ?? '',
      },
    );
  }
  return plans.get(layer);
}

const isBlank = (value: Value): boolean => value === null || (typeof value === 'string' && value.trim() === '');

/** What the value should have been, if it is not. A number may be kept as text. */
function expectedKind(type: string, value: Value): string | undefined {
  if (type === 'DATETIME') return parseInstant(String(value).replace(' ', 'T')) === undefined ? 'a time' : undefined;
  if (type === 'MEDIUMINT') return Number.isInteger(Number(value)) ? undefined : 'a whole number';
  return type === 'DOUBLE' && !Number.isFinite(Number(value)) ? 'a number' : undefined;
}

function shapeFault({ type, positions, parts }: Shape): string | undefined {
  const [first, last] = [positions[0], positions.at(-1)];
  if (type === 'LINESTRING' && positions.length === 1) return 'A line has only one point.';
  if (type === 'RING' && first && (positions.length < 4 || first[0] !== last?.[0] || first[1] !== last?.[1])) {
    return 'A ring is not closed, or has fewer than four points.';
  }
  return parts.map(shapeFault).find(Boolean);
}

function geometryFault(blob: Buffer | undefined, wanted: string, srsId: number | undefined): string | undefined {
  try {
    const shape = blob && readHeader(blob).shape();
    if (!shape || isEmpty(shape)) return 'The feature has no geometry.';
    const members = shape.type === 'GEOMETRYCOLLECTION' ? shape.parts : [shape];
    if (!members.every(({ type }) => FAMILIES[wanted]?.test(type))) {
      return `The geometry is a ${shape.type}, but the layer holds the type ${wanted}.`;
    }
    const [maxX, maxY] = srsId === WGS84 ? [180, 90] : [Number.MAX_VALUE, Number.MAX_VALUE];
    const stray = verticesOf(shape).find(([x = NaN, y = NaN]) => !(Math.abs(x) <= maxX && Math.abs(y) <= maxY));
    return stray ? `The position ${stray.join(' ')} is not a longitude and a latitude.` : shapeFault(shape);
  } catch (error) {
    if (error instanceof GeoPackageError) return error.message;
    throw error;
  }
}

/** Widths and value lists are not judged: they vary with the edition and the country. Nor are layers of other names. */
export function featureProblems(layer: Layer, { properties, geometry }: Feature): NenaProblem[] {
  const plan = planFor(layer);
  if (!plan) return [];
  const id = plan.nguid === undefined ? null : (properties[plan.nguid] ?? null);
  const nguid = isBlank(id) ? undefined : String(id);
  const problems: NenaProblem[] = [];
  const report = (rule: string, field: string | undefined, message: string): void => {
    problems.push({ rule, layer: layer.name, ...(nguid && { nguid }), ...(field && { field }), message });
  };
  for (const field of plan.fields) {
    const { column, notNull, type } = field;
    if (column === undefined) continue;
    const value = properties[column] ?? null;
    if (value === field.lastGood) continue;
    const kind = isBlank(value) ? undefined : expectedKind(type, value);
    if (notNull && isBlank(value)) report('required-value', column, `${column} needs a value.`);
    else if (kind) report('value-type', column, `${column} is "${clip(String(value), 60)}", which is not ${kind}.`);
    else field.lastGood = value;
  }
  if (nguid && !NGUID.test(nguid)) {
    report('nguid-form', plan.nguid, 'The NGUID is not of the form urn:emergency:uid:gis:LAYER:ID:AGENCY.');
  }
  const fault = geometryFault(geometry, plan.geometryType, layer.geometry?.srsId);
  if (fault) report('geometry', layer.geometry?.column, fault);
  return problems;
}

function problemsIn(gpkg: GeoPackage, layer: Layer, plan: Plan, { complete, skip }: LayerOptions): NenaProblem[] {
  const problems: NenaProblem[] = [];
  const counts = new Map<string, number>();
  const keep = (problem: NenaProblem): void => {
    const count = counts.get(problem.rule) ?? 0;
    if (count < MAX_EXAMPLES) problems.push(problem);
    counts.set(problem.rule, count + 1);
  };
  const judged = layer.columns.filter(({ name }) => plan.fields.some(({ column }) => column === name));
  const seen = new Set<Value>();
  let hasFeatures = false;
  for (const feature of gpkg.features(skip ? layer : { ...layer, columns: judged })) {
    if (skip?.(layer, feature)) continue;
    hasFeatures = true;
    featureProblems(layer, feature).forEach(keep);
    const id = plan.nguid === undefined ? null : (feature.properties[plan.nguid] ?? null);
    if (seen.has(id)) {
      const message = 'Another feature of the layer has the same NGUID.';
      keep({ rule: 'duplicate-nguid', layer: layer.name, nguid: String(id), field: plan.nguid, message });
    } else if (!isBlank(id)) seen.add(id);
  }
  // A change that only deletes has no need of the other fields.
  const absent = complete || hasFeatures ? plan.fields.filter(({ notNull, column }) => notNull && !column) : [];
  for (const { name } of absent) {
    keep({ rule: 'missing-field', layer: layer.name, field: name, message: `The required field ${name} is missing.` });
  }
  return problems;
}

function missingLayers(gpkg: GeoPackage): NenaProblem[] {
  const present = new Set(gpkg.layers.map(({ name }) => canonicalLayer(name)));
  for (const layer of gpkg.layers.filter(({ name }) => canonicalLayer(name) === 'ServiceBoundaryPolygon')) {
    for (const feature of gpkg.features(layer)) present.add(serviceLayerOf(layer, feature));
  }
  return REQUIRED_LAYERS.filter((layer) => !present.has(layer)).map((layer) => ({
    rule: 'missing-layer',
    layer,
    message: `The required layer ${layer} is missing.`,
  }));
}

/** Judges a package by NENA-STA-006, in any edition. */
export function layerProblems(gpkg: GeoPackage, options: LayerOptions): NenaProblem[] {
  return [
    ...(options.complete ? missingLayers(gpkg) : []),
    ...gpkg.layers.flatMap((layer) => {
      const plan = planFor(layer);
      return plan ? problemsIn(gpkg, layer, plan, options) : [];
    }),
  ];
}
