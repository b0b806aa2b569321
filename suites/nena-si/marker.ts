/** The text asks for an Insert, Update or Delete marker, but gives it no name or place. It is found by its values. */
import type { Feature, Layer, Value } from '../../formats/geopackage/model.js';
import type { GeoPackage } from '../../formats/geopackage/reader.js';
import { canonicalLayer, columnNamed, standardLayer } from '../../formats/nena/layers.js';

export type Operation = 'insert' | 'update' | 'delete';

const SAMPLED_ROWS = 50;
const WORDS: [Operation, RegExp][] = [
  ['insert', /^(i|insert(s|ed)?|add(s|ed)?|created?)$/i],
  ['update', /^(u|update[sd]?|modif(y|ied))$/i],
  ['delete', /^(d|delete[sd]?|removed?)$/i],
];

export function operationIn(value: Value | undefined): Operation | undefined {
  return typeof value === 'string' ? WORDS.find(([, pattern]) => pattern.test(value.trim()))?.[0] : undefined;
}

const standardFields = new Map<string, Set<string>>();

/** Whether NENA-STA-006 defines the field. Such a field is data, whatever it holds. */
export function isStandardField(layerName: string, field: string): boolean {
  if (!standardFields.has(layerName)) {
    const canonical = canonicalLayer(layerName);
    const columns = canonical ? standardLayer(canonical).columns : [];
    standardFields.set(layerName, new Set(columns.map(({ name }) => name.toLowerCase())));
  }
  return standardFields.get(layerName)?.has(field.toLowerCase()) === true;
}

/** A table such as RoadCenterLine_Delete gives both the layer and the operation. */
export function readTableName(table: string): { layer: string; operation?: Operation } {
  const [, stem = '', suffix] = /^(.+)[_ .-]([a-z]{3,})$/i.exec(table) ?? [];
  const operation = operationIn(suffix);
  const layer = operation && canonicalLayer(stem);
  return layer ? { layer, operation } : { layer: canonicalLayer(table) ?? table };
}

export function markerColumnOf(gpkg: GeoPackage, table: Layer, setting?: string): string | undefined {
  if (setting !== undefined) return columnNamed(table, setting);
  const rows: Feature[] = [];
  for (const feature of gpkg.features(table)) if (rows.push(feature) === SAMPLED_ROWS) break;
  const { layer } = readTableName(table.name);
  const scoreOf = (name: string): number => {
    const markers = rows.map(({ properties }) => properties[name]).filter(operationIn);
    // One letter may be chance, unless every row has one.
    const convincing = markers.length === rows.length ? markers : markers.filter((each) => String(each).length > 1);
    return convincing.length * (/op|transaction|action|change|marker/i.test(name) ? 2 : 1);
  };
  const scores = table.columns
    .filter(({ name }) => !isStandardField(layer, name))
    .map(({ name }) => ({ name, score: scoreOf(name) }));
  return scores.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.name;
}
