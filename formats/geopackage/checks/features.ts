import { type BlobHeader, envelopeAround, readHeader, verticesOf } from '../geometry.js';
import { type Envelope, GEOMETRY_TYPES, GeoPackageError, type Value } from '../model.js';
import { keyOf, quoted, sameName } from '../sqlite.js';
import { isEmpty, type Shape } from '../wkb.js';
import { type Inspection, shown } from './inspection.js';
import { checkIndexParts, covers } from './spatial-index.js';

type Declaration = NonNullable<Inspection['geometries']>[number];
type Complain = (requirement: number, message: string) => void;

/** The other types that a column of each type may hold. */
const SUBTYPES: Record<string, readonly string[]> = {
  GEOMETRY: GEOMETRY_TYPES,
  GEOMETRYCOLLECTION: ['MULTIPOINT', 'MULTILINESTRING', 'MULTIPOLYGON', 'MULTICURVE', 'MULTISURFACE'],
  CURVE: ['LINESTRING', 'CIRCULARSTRING', 'COMPOUNDCURVE'],
  SURFACE: ['POLYGON', 'CURVEPOLYGON'],
  CURVEPOLYGON: ['POLYGON'],
  MULTICURVE: ['MULTILINESTRING'],
  MULTISURFACE: ['MULTIPOLYGON'],
};

/** Early editions shortened one name. */
const typeName = (name: Value): string => String(name).toUpperCase().replace('GEOMCOLLECTION', 'GEOMETRYCOLLECTION');

export function checkGeometryColumns(inspection: Inspection): void {
  const { geometries, contents, systems } = inspection;
  if (!geometries) return;
  for (const { table_name: table } of contents.filter((row) => row.data_type === 'features')) {
    const { length } = geometries.filter((row) => sameName(row.table_name, table));
    if (length === 1) continue;
    inspection.report(length ? 30 : 22, table, `gpkg_geometry_columns has ${length} rows for ${table}, not one.`);
  }
  for (const declared of geometries) {
    const { table_name: table, geometry_type_name: type, srs_id: srs } = declared;
    const complain: Complain = (requirement, message) =>
      inspection.report(requirement, table, `The geometry column of ${table} ${message}.`);
    const listed = contents.find((row) => sameName(row.table_name, table) && sameName(row.data_type, 'features'));
    if (!listed) complain(23, 'is declared, but gpkg_contents does not list the table as features');
    else if (listed.srs_id !== srs && (inspection.isRecent || listed.srs_id !== null)) {
      complain(146, `has the reference system ${shown(srs)}, but gpkg_contents says ${shown(listed.srs_id)}`);
    }
    if (!GEOMETRY_TYPES.includes(typeName(type)) || (inspection.isRecent && /[a-z]/.test(String(type)))) {
      complain(25, `has the unknown type ${shown(type)}`);
    }
    if (systems?.every((row) => row.srs_id !== srs)) complain(26, `has the undefined reference system ${shown(srs)}`);
    for (const [axis, requirement] of [
      ['z', 27],
      ['m', 28],
    ] as const) {
      const value = declared[axis];
      if (value !== 0 && value !== 1 && value !== 2) complain(requirement, `has ${axis} = ${shown(value)}`);
    }
    if (inspection.kindOf(table)) inspection.attempt(29, table, () => checkFeatures(inspection, declared, complain));
  }
}

function checkFeatures(inspection: Inspection, declared: Declaration, complain: Complain): void {
  const table = String(declared.table_name);
  const kind = inspection.kindOf(table);
  const columns = inspection.file.columns(table);
  const column = columns.find(({ name }) => sameName(name, declared.column_name));
  if (!column) return complain(24, `is given as ${shown(declared.column_name)}, but there is no such column`);
  if (kind === 'table' && typeName(column.type) !== typeName(declared.geometry_type_name)) {
    complain(31, `has the SQL type ${shown(column.type)}, not ${shown(declared.geometry_type_name)}`);
  }
  const second = columns.find((each) => each !== column && GEOMETRY_TYPES.includes(typeName(each.type)));
  if (second) complain(30, `is not the only one: ${second.name} is another`);

  const key = keyOf(columns, kind);
  const id = key === undefined ? 'NULL' : `t.${quoted(key)}`;
  const index = kind === 'table' && key !== undefined ? checkIndexParts(inspection, table, column.name) : undefined;
  const values = [id, ...(index ? ['r.minx', 'r.miny', 'r.maxx', 'r.maxy'] : [])];
  const from = `${quoted(table)} t${index ? ` LEFT JOIN ${quoted(index)} r ON r.id = ${id}` : ''}`;
  let indexed = 0;
  for (const row of inspection.file.rows(values, from, `t.${quoted(column.name)}`)) {
    const blob = row.pop();
    const [number, ...box] = row;
    const object: Complain = (requirement, message) =>
      inspection.report(requirement, table, `${table}${number === null ? '' : `, feature ${number}`}: ${message}`);
    const isIndexed = typeof box[0] === 'number';
    if (isIndexed) indexed++;
    const envelope = Buffer.isBuffer(blob) ? checkBlob(blob, declared, inspection.isRecent, object) : undefined;
    if (!index) continue;
    if (blob === null && isIndexed) object(77, 'The spatial index is stale: it has a box, but there is no geometry.');
    if (envelope && !(isIndexed && covers(box as Envelope, envelope))) {
      object(77, `The spatial index is stale: it ${isIndexed ? 'has it somewhere else' : 'lacks this feature'}.`);
    }
  }
  if (index && inspection.file.count(quoted(index)) > indexed) {
    inspection.report(77, table, `The spatial index of ${table} is stale: it has features that the table does not.`);
  }
}

/** Returns the envelope of the vertices, if there are any to be read. */
function checkBlob(blob: Buffer, declared: Declaration, isRecent: boolean, complain: Complain): Envelope | undefined {
  let header: BlobHeader, shape: Shape;
  try {
    header = readHeader(blob);
    if (header.extended) return undefined;
    shape = header.shape();
  } catch (error) {
    if (!(error instanceof GeoPackageError)) throw error;
    complain(19, error.message);
    return undefined;
  }
  const type = typeName(declared.geometry_type_name);
  if (shape.type !== type && GEOMETRY_TYPES.includes(type) && !SUBTYPES[type]?.includes(shape.type)) {
    complain(32, `The geometry is a ${shape.type}, but the column is declared as ${type}.`);
  }
  if (header.srsId !== declared.srs_id) {
    complain(33, `The geometry has the reference system ${header.srsId}, not ${shown(declared.srs_id)}.`);
  }
  if (isEmpty(shape)) {
    if (isRecent && (!header.empty || header.envelope?.some(Number.isFinite))) {
      complain(152, 'An empty geometry must be flagged as empty, and have no envelope.');
    }
    return undefined;
  }
  if (header.empty) complain(19, 'The geometry is flagged as empty, but is not.');
  if (declared.z === Number(!shape.hasZ))
    complain(27, `The geometry ${shape.hasZ ? 'has' : 'lacks'} heights, though z is ${declared.z}.`);
  if (declared.m === Number(!shape.hasM))
    complain(28, `The geometry ${shape.hasM ? 'has' : 'lacks'} measures, though m is ${declared.m}.`);
  const envelope = envelopeAround(verticesOf(shape));
  if (!envelope?.every(Number.isFinite)) return undefined;
  if (header.envelope && !covers(header.envelope, envelope)) complain(19, 'The geometry lies outside its envelope.');
  return envelope;
}
