/** The text asks for an Insert, Update or Delete marker, but gives it no name or place. It is found by its values. */
import type { Feature, Layer, Value } from '../../../../formats/geopackage/model.js';
import { DROPPED_FIELDS, namesOfField } from '../../../../formats/nena/fields.js';
import { canonicalLayer, columnNamed, standardLayer } from '../../../../formats/nena/layers.js';

export const OPERATIONS = ['insert', 'update', 'delete'] as const;
export type Operation = (typeof OPERATIONS)[number];

/** What the user has said about the marker. */
export interface MarkerSettings {
  markerColumn?: string;
  markerCodes?: Record<Operation, string | number>;
}

const WORDS: Record<Operation, RegExp> = {
  insert: /^(i|insert(s|ed|ions?)?|add(s|ed|itions?)?|created?)$/i,
  update: /^(u|update[sd]?|modif(y|ied))$/i,
  delete: /^(d|delete[sd]?|deletions?|removed?)$/i,
};

export function operationIn(value: Value | undefined, codes?: MarkerSettings['markerCodes']): Operation | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const text = String(value).trim();
  return OPERATIONS.find((each) => (codes ? String(codes[each]) === text : WORDS[each].test(text)));
}

const standardFields = new Map<string, Set<string>>();

/** Whether an edition of NENA-STA-006 defines the field. Such a field is data, whatever it holds. */
export function isStandardField(layerName: string, field: string): boolean {
  if (!standardFields.has(layerName)) {
    const canonical = canonicalLayer(layerName);
    const names = canonical
      ? [...standardLayer(canonical).columns.flatMap(({ name }) => namesOfField(name)), ...DROPPED_FIELDS]
      : [];
    standardFields.set(layerName, new Set(names.map((name) => name.toLowerCase())));
  }
  return standardFields.get(layerName)?.has(field.toLowerCase().replace(/_$/, '')) === true;
}

/** A name such as RoadCenterLine_Delete or deleted_features gives the operation, and perhaps the layer. */
export function readTableName(table: string): { layer: string; operation?: Operation } {
  const words = table.split(/[_ .-]/);
  const index = words.findIndex((word) => word.length > 1 && operationIn(word));
  if (index < 0) return { layer: canonicalLayer(table) ?? table };
  const rest = words.filter((_, each) => each !== index).join('_');
  return { layer: canonicalLayer(rest) ?? table, operation: operationIn(words[index]) };
}

/** The column that holds the marker, judged by some of the table's rows. Nothing if two that disagree are as likely. */
export function markerColumnOf(
  table: Layer,
  rows: readonly Feature[],
  { markerColumn, markerCodes }: MarkerSettings,
): string | undefined {
  if (markerColumn !== undefined) return columnNamed(table, markerColumn);
  const { layer } = readTableName(table.name);
  const candidates = table.columns
    .filter(({ name }) => !isStandardField(layer, name))
    .map(({ name }) => {
      const values = rows.map(({ properties }) => properties[name]);
      const markers = values.filter((value) => operationIn(value, markerCodes));
      // One letter or digit may be chance, unless every row has one.
      const convincing = markers.length === rows.length ? markers : markers.filter((each) => String(each).length > 1);
      const weight = /(transaction|txn|change)_?(id|n[ou])/i.test(name)
        ? 0
        : /op|transaction|action|change|marker/i.test(name)
          ? 2
          : 1;
      const reading = values.map((value) => operationIn(value, markerCodes)).join();
      return { name, reading, score: convincing.length * weight };
    });
  const [best, ...others] = candidates.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  return others.some(({ score, reading }) => score === best?.score && reading !== best.reading)
    ? undefined
    : best?.name;
}
