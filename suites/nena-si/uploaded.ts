/** Holds rows against the features that we uploaded. */
import type { Edit } from '../common/nena/si/findings.js';
import { isStandardField } from '../common/nena/si/marker.js';
import type { Row } from '../common/nena/si/row.js';
import { nameOf } from '../common/nena/si/rows.js';
import { positionOf, type TestFeature } from '../common/nena/si/test-features.js';
import { expect, fail, show, untested } from '../harness/index.js';
import { contentOf, differingFields } from './content.js';

/** A server may stamp or work out these itself. */
const DERIVED = /^(DateUpdate|Longitude|Latitude|Long|Lat)$/i;
/** A server may round coordinates. This is a tenth of the step by which an update moves a point. */
const TOLERANCE = 0.000001;

export function rowsFor(rows: Iterable<Row>, features: readonly TestFeature[]): Row[] {
  const nguids = new Set<string | undefined>(features.map(({ nguid }) => nguid));
  const found: Row[] = [];
  const haveIds = new Set<boolean>();
  for (const row of rows) {
    haveIds.add(row.nguid !== undefined);
    if (nguids.has(row.nguid)) found.push(row);
  }
  if (haveIds.has(false) && !haveIds.has(true)) untested('needs features that have an NGUID');
  return found;
}

/** `where` completes "… is not in". */
export function onlyRowOf(rows: readonly Row[], { nguid }: TestFeature, where: string): Row {
  const [row, second] = rows.filter((each) => each.nguid === nguid);
  if (second) fail(`${nameOf(second)} is in ${where} more than once`);
  return row ?? fail(`the address point ${nguid} is not in ${where}`);
}

export function expectAsUploaded(row: Row, { fields, position }: TestFeature, where: string): void {
  const byName = new Map(Object.entries(fields).map(([name, value]) => [name.toLowerCase(), value]));
  const properties = Object.fromEntries(
    row.table.columns.map(({ name }) => [name, byName.get(name.toLowerCase()) ?? null]),
  );
  const differences = differingFields(contentOf({ ...row, feature: { properties } }), contentOf(row));
  const wrong = differences.find(
    ({ field }) => byName.has(field.toLowerCase()) && isStandardField(row.layer, field) && !DERIVED.test(field),
  );
  if (wrong)
    fail(
      `in ${where}, ${nameOf(row)} has ${wrong.field} ${show(wrong.actual)}, but ${show(wrong.expected)} was uploaded`,
    );
  const isThere = (actual?: number[]): boolean =>
    [0, 1].every((axis) => Math.abs(Number(actual?.[axis]) - Number(position[axis])) <= TOLERANCE);
  expect(positionOf(row.feature), `in ${where}, the position of ${nameOf(row)}`).toSatisfy(isThere, show(position));
}

/** The rows must be what is left of our features after these edits. */
export function expectOutcomeOf(edits: readonly Edit[], rows: readonly Row[], where: string): void {
  const last = new Map(edits.flatMap((edit) => edit.features.map((feature) => [feature.nguid, { ...edit, feature }])));
  for (const { operation, feature, transaction } of last.values()) {
    const row = rows.find(({ nguid }) => nguid === feature.nguid);
    if (operation !== 'delete') expectAsUploaded(onlyRowOf(rows, feature, where), feature, where);
    else if (row) fail(`${where} still has ${nameOf(row)}, which transaction ${transaction.id} deleted`);
  }
}
