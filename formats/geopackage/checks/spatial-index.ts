import type { Envelope } from '../model.js';
import { RTREE_EXTENSION, rtreeName } from '../schema.js';
import type { Inspection } from './inspection.js';

const COMMON_TRIGGERS = ['insert', 'update2', 'update4', 'delete'];
/** Version 1.4 replaced each of these triggers by those beside it. */
const REPLACED_TRIGGERS = { update1: ['update6', 'update7'], update3: ['update5'] };

/** An R-tree keeps 32-bit numbers, and not every writer rounds them outwards. */
const slack = (bound: number): number => Math.abs(bound) * 2 ** -22 + 1e-12;

export function covers(outer: Envelope, [minX, minY, maxX, maxY]: Envelope): boolean {
  return (
    outer[0] <= minX + slack(minX) &&
    outer[1] <= minY + slack(minY) &&
    outer[2] >= maxX - slack(maxX) &&
    outer[3] >= maxY - slack(maxY)
  );
}

/** Checks the registration and triggers of a column's index, and returns its name if it has one. */
export function checkIndexParts(inspection: Inspection, table: string, column: string): string | undefined {
  const index = rtreeName(table, column);
  const registered = inspection.extensionsOf(table, column).find((row) => row.extension_name === RTREE_EXTENSION);
  if (inspection.kindOf(index) !== 'table') {
    if (registered) inspection.report(77, table, `The spatial index ${index} is registered, but missing.`);
    return undefined;
  }
  if (registered?.scope !== 'write-only') {
    inspection.report(76, table, `gpkg_extensions has no write-only ${RTREE_EXTENSION} row for ${index}.`);
  }
  const lacks = (suffix: string): boolean => inspection.kindOf(`${index}_${suffix}`) !== 'trigger';
  const missing = [
    ...COMMON_TRIGGERS.filter(lacks),
    ...Object.entries(REPLACED_TRIGGERS)
      .filter(([former, current]) => lacks(former) && current.some(lacks))
      .map(([former, current]) => `${former} (or ${current.join(' and ')})`),
  ];
  if (missing.length > 0) inspection.report(77, table, `${index} lacks these triggers: ${missing.join(', ')}.`);
  return index;
}
