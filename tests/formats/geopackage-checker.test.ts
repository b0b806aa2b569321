import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { geoPackageProblems } from '../../formats/geopackage/checker.js';
import { encodeGeometry } from '../../formats/geopackage/geometry.js';
import { tempFile } from '../support/folders.js';
import { pointAt, tamper, wellsPackage } from '../support/geopackages.js';

const broken = (path: string) => [...new Set(geoPackageProblems(path).map(({ requirement }) => requirement))];
const setFirst = (blob: Buffer) => `UPDATE wells SET geom = x'${blob.toString('hex')}' WHERE fid = 1`;
const listed = (name: string) => `INSERT INTO gpkg_contents (table_name, data_type) VALUES ('${name}', 'attributes')`;
const unindexFirst = 'DELETE FROM rtree_wells_geom WHERE id = 1';

test.each<[number[], string]>([
  [[2], 'PRAGMA application_id = 0'],
  [[2], 'PRAGMA user_version = 3'],
  [[5], 'ALTER TABLE wells ADD note VARCHAR(9)'],
  [[5], "UPDATE wells SET seen = '2030-01-02T03:04:05.000-05:00'"],
  [[5], "UPDATE wells SET seen = '2030-02-31T03:04:05.000Z'"],
  [
    [6],
    "CREATE TABLE t (a); INSERT INTO t VALUES (1); CREATE INDEX i ON t (a); PRAGMA writable_schema = ON; DELETE FROM sqlite_master WHERE type = 'index' AND name = 'i'",
  ],
  [[7], 'CREATE TABLE t (well INTEGER REFERENCES wells (fid)); INSERT INTO t VALUES (99)'],
  [[10], 'ALTER TABLE gpkg_spatial_ref_sys DROP definition'],
  [[11], 'DELETE FROM gpkg_spatial_ref_sys WHERE srs_id = 0'],
  [[13, 23], 'ALTER TABLE gpkg_contents DROP min_x'],
  [[14], listed('ghost')],
  [[15], "UPDATE gpkg_contents SET last_change = '2030-01-02 03:04:05'"],
  [[7, 16, 146], 'UPDATE gpkg_contents SET srs_id = 9'],
  [[18], "UPDATE gpkg_contents SET data_type = 'Features'"],
  [[19], setFirst(encodeGeometry(pointAt(0, 0)).subarray(8))],
  [[21], 'DROP TABLE gpkg_geometry_columns'],
  [[22], 'DELETE FROM gpkg_geometry_columns'],
  [[24], "UPDATE gpkg_geometry_columns SET column_name = 'other'"],
  [[25, 31], "UPDATE gpkg_geometry_columns SET geometry_type_name = 'DOT'"],
  [[27], setFirst(encodeGeometry(pointAt(0, 0, 5)))],
  [[28], 'UPDATE gpkg_geometry_columns SET m = 3'],
  [[30], 'ALTER TABLE wells ADD outline POLYGON'],
  [[32], setFirst(encodeGeometry({ type: 'MultiPoint', coordinates: [[0, 0]] }))],
  [[33], setFirst(encodeGeometry(pointAt(0, 0), 0))],
  [[76], 'DELETE FROM gpkg_extensions'],
  [[77], unindexFirst],
  [[77], setFirst(encodeGeometry(pointAt(0, 1)))],
  [[77], 'DELETE FROM wells WHERE fid = 2'],
  [[77], 'SELECT 1 -- then DROP TRIGGER rtree_wells_geom_update3'],
  [[119], `CREATE TABLE t (a TEXT); ${listed('t')}`],
  [[151], `CREATE VIEW v AS SELECT 1 id FROM wells; ${listed('v')}`],
  [[152], `${setFirst(encodeGeometry(pointAt()).fill(1, 3, 4))}; ${unindexFirst}`],
])('requirements %j are broken by: %s', (requirements, sql) => {
  expect(broken(tamper(wellsPackage(3), sql))).toEqual(requirements);
});

const newTriggers = [5, 6, 7].map(
  (n) => `CREATE TRIGGER rtree_wells_geom_update${n} AFTER UPDATE ON wells BEGIN SELECT 1; END`,
);

test.each([
  ['a table that is not listed', 'CREATE TABLE private (a VARCHAR)'],
  ['a view', `CREATE VIEW v AS SELECT fid, upper(label) FROM wells; ${listed('v')}`],
  ['an empty geometry', `${setFirst(encodeGeometry(pointAt()))}; ${unindexFirst}`],
  ['no geometry', `UPDATE wells SET geom = NULL WHERE fid = 1; ${unindexFirst}`],
  ['no index', 'DELETE FROM gpkg_extensions -- then DROP TABLE rtree_wells_geom'],
  ['times without decimals', "UPDATE wells SET seen = '2030-01-02T03:04:05Z'"],
  [
    'the triggers of 1.4',
    `SELECT 1 -- then DROP TRIGGER rtree_wells_geom_update1; DROP TRIGGER rtree_wells_geom_update3; ${newTriggers.join(';')}`,
  ],
])('a package may have %s', (_, sql) => {
  expect(geoPackageProblems(tamper(wellsPackage(3), sql))).toEqual([]);
});

test('another kind of file, and WAL mode, are reported', () => {
  expect(broken(tempFile('page.gpkg', '<html>'))).toEqual([1]);
  const wal = tempFile('wal.gpkg', readFileSync(wellsPackage(1)).fill(2, 18, 20));
  expect(geoPackageProblems(wal)).toMatchObject([{ requirement: 8, advisory: true }]);
});

test('a fault in every row gives only a few examples', () => {
  const problems = geoPackageProblems(tamper(wellsPackage(500), 'DELETE FROM rtree_wells_geom'));
  expect(problems).toHaveLength(3);
  expect(problems[0]).toMatchObject({ table: 'wells', message: expect.stringContaining('feature 1') });
});
