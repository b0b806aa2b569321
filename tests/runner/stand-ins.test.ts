import { expect, test } from 'vitest';
import { standInsOf } from '../../runner/stand-ins.js';
import { cli, selecting } from '../support/cli.js';
import { readJson, readText, tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';

test('a record type is a stand-in only with the option, and with no sample', () => {
  const names = (options) =>
    standInsOf([{ id: 'mise-publish', configuration: { options } }], []).map(({ name }) => name);
  expect(names({ standIns: true, samples: { noa: {} } })).toEqual(['mise/ian-stand-in.xsd', 'mise/loa-stand-in.xsd']);
  expect([names({ standIns: false }), names(undefined)]).toEqual([[], []]);
});

test('every report names the schema of ours that a check used', async () => {
  const mock = await runningMock('nena');
  const out = tempFolder();
  const name = 'nena/si-prose.openapi.json';
  const selection = selecting('versions-*');

  const { stdout } = await cli(['run', 'nena-si', '--config', mock.configFile, ...selection, '--out', out]);

  const { standIns, checks } = readJson(out, 'results.json');
  expect(standIns).toMatchObject([{ suite: 'nena-si', name }]);
  expect(checks.flatMap((check) => check.standIns ?? [])).toContain(name);
  expect(readJson(out, 'statement.json').standIns).toEqual(standIns);
  const embedded = readText(out, 'allure/index.html').match(/[A-Za-z\d+/]{100,}/g) ?? [];
  const allure = embedded
    .map((data) => Buffer.from(data, 'base64').toString())
    .filter((text) => text.includes('Stand-in 1'));
  const files = ['report.html', 'summary.md', 'junit.xml'].map((file) => readText(out, file));
  for (const text of [stdout, (await cli(['verify', out])).stdout, allure.join(), ...files])
    expect(text).toContain(name);
});
