// Maps the rows of a table onto standard layers, and refuses the first one that fails QA.
import { createHash } from 'node:crypto';
import { encodeGeometry } from '../../../../formats/geopackage/geometry.js';
import type { Feature, Layer } from '../../../../formats/geopackage/model.js';
import { GeoPackageError } from '../../../../formats/geopackage/reader.js';
import type { GisProblem } from '../../../../formats/nena/discrepancy.js';
import { STANDARD_LAYERS } from '../../../../formats/nena/layers.js';
import { didYouMean } from '../../../../formats/suggest.js';
import { clip, printable } from '../../../../formats/text.js';
import type { ColumnMap } from './columns.js';
import { checkCrs, fitGeometry } from './geometry.js';
import { FieldError, QualityError, type Purpose, type Row } from './source.js';
import { fieldValue } from './values.js';

/** The rows of one table that belong to one layer. */
export interface Part {
  /** The file and layer, for messages. */
  where: string;
  layer: Layer;
  columns: ColumnMap;
  crs?: string;
  rows(): Iterable<Row>;
}

export function nguidOf(row: Row, column = ''): string {
  const value = row.values[column];
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
}

/** Publishing a row that an export marks as deleted would bring the feature back. The marker has no fixed name. */
function checkNotDeleted(row: Row, { extras }: ColumnMap): void {
  const marker = extras.find(
    (column) => typeof row.values[column] === 'string' && /^delete$/i.test(row.values[column]),
  );
  if (marker) throw new FieldError(marker, 'the feature is marked Delete. Send it as a deletion, or remove the mark.');
}

/** A URN that ends in a layer, a local id (which may hold colons) and an agency; or `id@agency`, as in 2018. */
function isNguid(text: string): boolean {
  const isWord = (part = ''): boolean => /^\S+$/.test(part);
  const [id, agency, ...more] = text.split('@');
  if (id && isWord(agency) && more.length === 0) return true;
  const [layer, ...rest] = /^urn:emergency:uid:gis:(.*)$/i.exec(text)?.[1]?.split(':') ?? [];
  return isWord(layer) && isWord(rest.pop()) && rest.join(':') !== '';
}

/** The types and the geometry were checked as they were converted. */
function checkValues(properties: Feature['properties'], { required }: ColumnMap): void {
  const empty = [...required].find((field) => String(properties[field] ?? '').trim() === '');
  if (empty) throw new FieldError(empty, `${empty} needs a value.`);
  if (!isNguid(String(properties.NGUID)))
    throw new FieldError('NGUID', 'The NGUID is not of the form urn:emergency:uid:gis:LAYER:ID:AGENCY.');
}

function toPublish(row: Row, nguid: string, { layer, columns, crs }: Part): Feature {
  checkNotDeleted(row, columns);
  const properties: Feature['properties'] = {};
  for (const column of layer.columns) {
    const { name } = column;
    const source = columns.sources.get(name);
    if (!source && columns.required.has(name))
      throw new FieldError(name, `this required field has no column.${didYouMean(name, columns.extras)}`);
    properties[name] = source ? fieldValue(name === 'NGUID' ? nguid : row.values[source], column) : null;
  }
  if (crs) checkCrs(crs);
  const feature = { properties, geometry: layer.geometry && encodeGeometry(fitGeometry(row.geometry(), layer)) };
  if (STANDARD_LAYERS.includes(layer.name)) checkValues(properties, columns);
  return feature;
}

/** The store would mend half of a character, and could then match another feature's NGUID. */
function toDelete(nguid: string): Feature {
  return { properties: { NGUID: fieldValue(nguid, { name: 'NGUID', type: 'TEXT' }) } };
}

function problemWith(field: string, row: Row, { columns }: Part): GisProblem {
  if (field === 'geometry') return 'BadGeometry';
  if (columns.extras.includes(field)) return 'GeneralProvisioning';
  if (nguidOf(row, columns.sources.get(field)) === '') return 'OmittedField';
  return /URI$/.test(field) ? 'MalformedUri' : 'IncorrectDataType';
}

export class QualityCheck {
  /** Which reading of which part first held each NGUID. The keys are short digests, to save memory. */
  private readonly seen = new Map<string, { part: Part }>();
  /** The latest DiscrpAgID, which stands in for that of a feature with none. */
  private agency = '';

  constructor(private readonly purpose: Purpose) {}

  *features(part: Part): Generator<Feature> {
    const reading = { part };
    for (const row of part.rows()) {
      const nguid = nguidOf(row, part.columns.sources.get('NGUID'));
      this.agency = nguidOf(row, part.columns.sources.get('DiscrpAgID')) || this.agency;
      try {
        this.claim(nguid, reading);
        yield this.purpose === 'publish' ? toPublish(row, nguid, part) : toDelete(nguid);
      } catch (error) {
        if (!(error instanceof FieldError || error instanceof GeoPackageError)) throw error;
        const field = error instanceof FieldError ? error.field : 'geometry';
        const feature = nguid ? `${row.place} (${clip(nguid, 254)})` : row.place;
        const problem = (error instanceof FieldError && error.problem) || problemWith(field, row, part);
        const culprit = { agency: this.agency, layer: part.layer.name, problem };
        throw new QualityError(printable(`${part.where}, ${feature}, field ${field}: ${error.message}`), culprit);
      }
    }
  }

  private claim(nguid: string, reading: { part: Part }): void {
    if (nguid === '') throw new FieldError('NGUID', 'it is empty.');
    const key = createHash('sha256').update(nguid).digest().toString('latin1', 0, 12);
    const first = this.seen.get(key);
    if (first && (first === reading || first.part !== reading.part))
      throw new FieldError(
        'NGUID',
        `an earlier feature of ${first.part.layer.name} in this upload has the same one.`,
        'DuplicateAttribute',
      );
    this.seen.set(key, reading);
  }
}
