import { expect, test } from 'vitest';
import { nodeRefusal } from '../../runner/node-version.js';
import { start } from '../support/cli.js';
import { tempFile } from '../support/folders.js';

test('only a Node.js that can require an ES module is accepted', () => {
  const accepted = ['20.19.0', '20.20.2', '22.12.0', '23.0.0', '24.1.0'];
  const refused = ['18.20.8', '20.18.3', '21.7.3', '22.0.0', '22.11.0'];
  expect([...accepted, ...refused].filter((version) => !nodeRefusal(version))).toEqual(accepted);
});

test('the command refuses another version in one line', async () => {
  const older = tempFile('older.cjs', "Object.defineProperty(process.versions, 'node', { value: '22.11.0' });");
  const ended = await start(process.execPath, ['--require', older, 'dist/cli/main.js', 'demo']).ended;
  expect(ended).toMatchObject({ code: 2, stdout: '', stderr: `${nodeRefusal('22.11.0')}\n` });
});
