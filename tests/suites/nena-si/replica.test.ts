import { join } from 'node:path';
import Database from 'libsql';
import { describe, expect, test } from 'vitest';
import { encodeGeometry } from '../../../formats/geopackage/geometry.js';
import { writeGeoPackage } from '../../../formats/geopackage/writer.js';
import { Untested, Violation } from '../../../suites/harness/index.js';
import { Replica } from '../../../suites/nena-si/replica.js';
import { changesOf, rowsOf } from '../../../suites/common/nena/si/rows.js';
import { tempFile, tempFolder } from '../../support/folders.js';
import { contextFor } from '../../support/context.js';

const POINTS = 'SiteStructureAddressPoint';

/** A table with no geometry has a name in lower case. */
function packageOf(tables) {
  const file = join(tempFolder(), 'test.gpkg');
  writeGeoPackage(
    file,
    Object.entries(tables).map(([name, rows]) => {
      const names = new Set(rows.flatMap(({ x: _, ...fields }) => Object.keys(fields)));
      const geometry = /^[A-Z]/.test(name) ? { column: 'Shape', type: 'POINT', srsId: 4326, z: 0 } : undefined;
      return {
        layer: { name, geometry, columns: [...names].map((name) => ({ name, type: 'TEXT' })) },
        features: rows.map(({ x = 1, ...properties }) => ({
          properties,
          geometry: geometry && encodeGeometry({ type: 'Point', coordinates: [x, 2] }),
        })),
      };
    }),
  );
  return [{ file, name: 'the package' }];
}

const points = (...rows) => packageOf({ [POINTS]: rows });

describe('the marker', () => {
  const both = ['a insert', 'b delete'];
  test.each([
    [
      'a column of words',
      {
        [POINTS]: [
          { NGUID: 'a', Kind: 'INSERT' },
          { NGUID: 'b', Kind: 'Deleted' },
        ],
      },
      both,
    ],
    [
      'letters, beside a field that looks like them',
      {
        [POINTS]: [
          { NGUID: 'a', Unit: 'D', k: 'I' },
          { NGUID: 'b', Unit: 'U', k: 'D' },
        ],
      },
      both,
    ],
    ['the names of tables', { [`${POINTS}_Insert`]: [{ NGUID: 'a' }], [`${POINTS}_Delete`]: [{ NGUID: 'b' }] }, both],
    [
      'a table of its own',
      {
        [POINTS]: [{ NGUID: 'a' }],
        log: [
          { NGUID: 'a', op: 'Insert' },
          { NGUID: 'b', op: 'Delete' },
        ],
      },
      both,
    ],
    ['one row for the package', { [POINTS]: [{ NGUID: 'a' }], about: [{ type: 'Update' }] }, ['a update']],
    [
      'a table keyed by layer and NGUID, under any column names',
      {
        [POINTS]: [{ NGUID: '1@a.example' }],
        RoadCenterLine: [{ NGUID: '1@a.example' }],
        about: [{ id: '7', by: 'someone' }],
        log: [
          { item: POINTS, feature: '1@a.example', op: 'Insert' },
          { item: 'RoadCenterlines', feature: '1@a.example', op: 'Update' },
          { item: POINTS, feature: '2@a.example', op: 'Delete' },
        ],
      },
      ['1@a.example insert', '1@a.example update', '2@a.example delete'],
    ],
    [
      'a column, with a table of deletions',
      { [POINTS]: [{ NGUID: 'a', op: 'Insert' }], deletions: [{ NGUID: 'b', layer: POINTS }] },
      both,
    ],
    [
      'a table that names a feature twice',
      {
        [POINTS]: [{ NGUID: 'a' }],
        log: [
          { NGUID: 'a', op: 'Insert' },
          { NGUID: 'a', op: 'Delete' },
        ],
      },
      ['a delete', 'a insert'],
    ],
    [
      'a table, beside a field of 2018 that looks like one',
      { [POINTS]: [{ NGUID: 'a', Building: 'D' }], log: [{ NGUID: 'a', op: 'Insert' }] },
      ['a insert'],
    ],
  ])('is found in %s', (_, tables, expected) => {
    const changes = Array.from(changesOf(contextFor(), packageOf(tables)), (row) => `${row.nguid} ${row.operation}`);

    expect(changes.sort()).toEqual(expected);
  });

  const markerCodes = { insert: 1, update: 2, delete: 3 };
  const read = (packages, options = {}) =>
    Array.from(changesOf(contextFor({ options }), packages), (row) => `${row.nguid} ${row.operation}`);

  test.each([
    [
      'a column',
      {
        [POINTS]: [
          { NGUID: 'a', kind: '1' },
          { NGUID: 'b', kind: '3' },
        ],
      },
    ],
    [
      'a table',
      {
        [POINTS]: [{ NGUID: 'a' }],
        log: [
          { NGUID: 'a', kind: '1' },
          { NGUID: 'b', kind: '3' },
        ],
      },
    ],
  ])('as a code in %s needs a setting, and is no violation without it', (_, tables) => {
    expect(() => read(packageOf(tables))).toThrow(Untested);
    expect(() => read(packageOf(tables))).toThrow('options.markerCodes');
    expect([...rowsOf(contextFor(), packageOf(tables))].map(({ nguid }) => nguid)).toEqual(['a', 'b']);
    expect(read(packageOf(tables), { markerCodes })).toEqual(both);
  });

  test('is not guessed when two columns could be it', () => {
    const packages = points({ NGUID: 'a', version: '1', kind: '2' });
    expect(() => read(packages, { markerCodes })).toThrow(Untested);
    expect(read(packages, { markerCodes, markerColumn: 'kind' })).toEqual(['a update']);
  });

  test('is found in a table that gpkg_contents does not list', () => {
    const packages = packageOf({ [POINTS]: [{ NGUID: 'a' }], log: [{ NGUID: 'a', op: 'Update' }] });
    const database = new Database(packages[0].file);
    database.exec("DELETE FROM gpkg_contents WHERE table_name = 'log'");
    database.close();
    expect(read(packages)).toEqual(['a update']);
  });

  test.each([
    [
      'an empty value',
      {
        [POINTS]: [
          { NGUID: 'a', op: 'Insert' },
          { NGUID: 'b', op: null },
        ],
      },
    ],
    ['no entry in the log', { [POINTS]: [{ NGUID: 'a' }, { NGUID: 'b' }], log: [{ NGUID: 'a', op: 'Insert' }] }],
  ])('is missing from a feature with %s', (_, tables) => {
    expect(() => read(packageOf(tables))).toThrow(`${POINTS} b is not marked`);
  });

  test('of a deletion that names no NGUID cannot be read', () => {
    const log = [
      { layer: POINTS, row: '1', op: 'Insert' },
      { layer: 'RoadCenterLine', row: '2', op: 'Delete' },
    ];
    expect(() => read(packageOf({ [POINTS]: [{ NGUID: 'a' }], log }))).toThrow(Untested);
  });

  test("in a snapshot's own history adds no feature", () => {
    const log = [
      { NGUID: 'a', op: 'Insert' },
      { NGUID: 'a', op: 'Update' },
      { NGUID: 'b', op: 'Delete' },
    ];
    const rows = rowsOf(contextFor(), packageOf({ [POINTS]: [{ NGUID: 'a' }], log }), 'snapshot');
    expect(Array.from(rows, ({ nguid }) => nguid)).toEqual(['a']);
  });

  test('must be there', () => {
    expect(() => [...changesOf(contextFor(), points({ NGUID: 'a', Unit: 'D' }))]).toThrow(`${POINTS} a is not marked`);
  });
});

test('a corrupt package is a violation', () => {
  const file = tempFile('bad.gpkg', `SQLite format 3\0${'x'.repeat(5000)}`);

  expect(() => [...rowsOf(contextFor(), [{ file, name: 'it' }])]).toThrow(Violation);
});

describe('a replica', () => {
  const [A, C] = [
    { NGUID: 'a', Unit: '2', x: 5 },
    { NGUID: 'c', Unit: '3' },
  ];

  function differences(scope, snapshot) {
    const context = contextFor();
    const replica = new Replica(context, scope, { expected: 'ours', actual: 'theirs' });
    replica.load('actual', rowsOf(context, points(...snapshot)));
    replica.load('expected', rowsOf(context, points({ NGUID: 'a', Unit: '1', Seat: '9' }, { NGUID: 'b' })));
    replica.differences();
    replica.apply(
      'expected',
      changesOf(
        context,
        points({ ...A, op: 'Update', Batch: '7' }, { NGUID: 'b', op: 'Delete' }, { ...C, op: 'Insert' }),
      ),
    );
    return replica.differences().map((each) => each.replace(`${POINTS} `, ''));
  }

  test.each([
    [[A, C], []],
    [[{ ...A, Unit: '1' }, C], ['a has Unit "2" in ours, but "1" in theirs']],
    [[{ ...A, Seat: '9' }, C], ['a has Seat null in ours, but "9" in theirs']],
    [[{ ...A, x: 1 }, C], ['a has (geometry) "Point [5,2]" in ours, but "Point [1,2]" in theirs']],
    [[A, C, { NGUID: 'b' }], ['b is deleted in ours, but present in theirs']],
    [[A], ['c is present in ours, but absent from theirs']],
    [[A, C, C], ['c is present in ours, but present 2 times in theirs']],
    [[A, C, { NGUID: 'z' }], ['z is absent from ours, but present in theirs']],
  ])('names what differs (%#)', (snapshot, expected) => {
    expect(differences('state', snapshot)).toEqual(expected);
  });

  test('of a partial history says nothing of other features', () => {
    expect(differences('touched', [A, C, { NGUID: 'z' }])).toEqual([]);
  });

  test('of net changes may drop a feature that came and went, but no other deletion', () => {
    const context = contextFor();
    const replica = new Replica(context, 'changes', { expected: 'ours', actual: 'theirs' });
    const [insert, removal] = [{ op: 'Insert' }, { op: 'Delete' }];

    replica.apply(
      'expected',
      changesOf(context, points({ ...A, ...insert }, { ...A, ...removal }, { ...C, ...removal })),
    );

    expect(replica.differences()).toEqual([`${POINTS} c is deleted in ours, but absent from theirs`]);
  });
});
