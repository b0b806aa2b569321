import { checkContents, checkHeader, checkIntegrity, checkReferenceSystems } from './checks/core.js';
import { checkGeometryColumns } from './checks/features.js';
import { type GeoPackageProblem, Inspection } from './checks/inspection.js';
import { checkUserTable } from './checks/tables.js';
import { GeoPackageError } from './model.js';
import { SqliteFile } from './sqlite.js';

export type { GeoPackageProblem };

function inspect(inspection: Inspection): GeoPackageProblem[] {
  checkHeader(inspection);
  checkIntegrity(inspection);
  checkReferenceSystems(inspection);
  checkContents(inspection);
  for (const { table_name: table, data_type: type } of inspection.contents) {
    if (!inspection.kindOf(table) || (type !== 'features' && type !== 'attributes')) continue;
    inspection.attempt(14, table, () => checkUserTable(inspection, String(table), type === 'features'));
  }
  checkGeometryColumns(inspection);
  return inspection.problems;
}

/**
 * Judges a file by the core, features, attributes and R-tree requirements of OGC 12-128, with a few examples of each
 * problem. The file's name (requirement 3) is not judged, because a download has none of its own.
 */
export function geoPackageProblems(path: string): GeoPackageProblem[] {
  let file: SqliteFile | undefined;
  try {
    file = new SqliteFile(path);
    return inspect(new Inspection(file));
  } catch (error) {
    if (!(error instanceof GeoPackageError)) throw error;
    return [{ requirement: file ? 6 : 1, message: error.message }];
  } finally {
    file?.close();
  }
}
