import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { geometryElement, positionsOf } from '../../formats/gml/geometry.js';
import { readDataset } from '../../formats/s124/dataset.js';
import type { LngLat } from '../../formats/s124/model.js';
import { MINUTE } from '../../formats/time.js';
import { parseXml, toXmlDocument } from '../../formats/xml/index.js';
import { openS124 } from '../mocks/s124-support.js';
import { start } from '../support/cli.js';
import { readText, tempFolder } from '../support/folders.js';

const corpus = process.env.PLUMBLINE_CORPUS!;
/** Valid against its schema, but one feature by itself: no dataset, and no warning. */
const FRAGMENT = 's124/datasets/cs0-0.1/dma-enav/gmltest.xml';
const valid = readText(corpus, 'xsd-verdicts.tsv')
  .split('\n')
  .map((line) => line.split('\t'))
  .filter(([file, verdict]) => file?.startsWith('s124/datasets/') && verdict === 'valid')
  .map(([file]) => file!);

test('the corpus has valid datasets, and they load together', async () => {
  const { instance } = await openS124({ load: valid.map((file) => join(corpus, file)) });
  expect(valid.length).toBeGreaterThan(10);
  expect(instance.loaded).toMatchObject({
    loaded: valid.length - 1,
    refused: [expect.stringContaining(`${FRAGMENT}:`)],
  });
});

test.each(valid.filter((file) => file !== FRAGMENT))(
  '%s is found by its identifier and its position, unchanged',
  async (file) => {
    const source = readFileSync(join(corpus, file));
    const { id, gmlId, published, cancellation, geometries } = readDataset(parseXml(source));
    const content = source
      .toString()
      .replace(/^\uFEFF?<\?xml.*?\?>/, '')
      .trim();
    const { ship, clock } = await openS124({ load: [join(corpus, file)] });
    clock.move(Math.min(published ?? Date.now(), (cancellation ?? Infinity) - MINUTE) - clock.now());

    const [entry] = await ship.list();
    expect(entry?.status).toBe('5');
    const places = geometries.map((each) => {
      const [lng, lat] = positionsOf(each)[0]!;
      const corners = [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
        [-1, -1],
      ].map(([x, y]): LngLat => [lng + x! / 1e4, lat + y! / 1e4]);
      return geometryElement({ type: 'Polygon', coordinates: [corners] }, 'place');
    });
    const queries = [
      ...[entry!.id!, id.mrn ?? gmlId!].map((each) => ({ S124DatasetIdentifier: each })),
      ...places.map((Geometry) => ({ Geometry })),
    ];
    for (const query of queries)
      expect(await (await ship.get(query)).text()).toContain(`<composedOf>${content}</composedOf>`);
    expect(await ship.titles({ Geometry: 'POINT (100 -80)' })).toEqual([]);
  },
);

test.each([
  ['2.0', '2.0.0-RECONSTRUCTED/124_2.0.0.reconstructed.xsd'],
  ['2.0-candidate', '2.0.0-candidate-20241210/S124_v2.0.0-20241210.xsd'],
  ['1.5', 'schemas/S124/1.5.0/20240330/S-124FC_1.5_20240330.xsd'],
  ['1.0', 'schemas/S124/1.0.0/20230329/features/S-124_GML_Schemas_1.0.0.xsd'],
  ['cs0', 'cs0-0.1/niord/S124/0.2.4/20181016/S124.xsd'],
  ['stm', 'stm-0.0.7/S124.xsd'],
])('xmllint accepts the samples as served in edition %s', async (edition, schema) => {
  const { ship } = await openS124({ dialects: edition === '2.0' ? [] : [`edition-${edition}`] });
  const cwd = tempFolder();
  const datasets = parseXml(await (await ship.get({ TimePeriod: '../..' })).text()).all('composedOf/*');
  datasets.forEach((dataset, index) => writeFileSync(join(cwd, `${index}.gml`), toXmlDocument(dataset)));
  const xsd = join(corpus, 's124/xsd');
  const args = ['--nonet', '--noout', '--schema', join(xsd, schema), ...datasets.map((_, index) => `${index}.gml`)];
  const { code, stderr } = await start('xmllint', args, { cwd, env: { XML_CATALOG_FILES: join(xsd, 'catalog.xml') } })
    .ended;
  expect(datasets.length).toBeGreaterThan(10);
  expect(code, stderr).toBe(0);
});

test("openssl verifies a delivery by the manual's commands, and refuses a changed one", async () => {
  const commands = /## Signatures[^]*?```sh\n([^]*?)```/.exec(readText('docs/mock-s124.md'))![1]!;
  async function verify(faults: string[], edit = (xml: string) => xml) {
    const cwd = tempFolder();
    const { ship, publish } = await openS124({ data: join(cwd, 'mock-data'), faults });
    await ship.subscribe();
    await publish(1);
    writeFileSync(join(cwd, 'message.xml'), edit(await (await ship.call('downstream')).text()));
    const { stdout, stderr } = await start('sh', ['-ec', commands], { cwd }).ended;
    return stdout + stderr;
  }
  expect(await verify([])).toContain('Verified OK');
  expect(await verify([], (xml) => xml.replace('A trial.', 'A trial!'))).toContain('Verification failure');
  expect(await verify(['signing-certificate-is-revoked'])).toContain('certificate revoked');
});
