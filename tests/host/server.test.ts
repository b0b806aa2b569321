import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setupServer } from 'msw/node';
import { expect, onTestFinished, test } from 'vitest';
import { mswMock } from '../../mocks/host/msw.js';
import { readJson, tempFolder } from '../support/folders.js';
import { notebook, serveNotebook } from './notebook.js';

const newer = { ...notebook, format: { migrations: [...notebook.format.migrations, 'CREATE TABLE later (a)'] } };
const snapshot = (folder: string) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'hex')]);

test('a body over the limit is a 413, with or without a length', async () => {
  const { add, notes } = await serveNotebook({ maxBodyBytes: 4 });
  const statuses = [await add('12345'), await add(new Blob(['123', '45']).stream()), await add('1234')];
  expect(statuses.map(({ status }) => status)).toEqual([413, 413, 200]);
  expect(await notes()).toEqual(['sample', '1234']);
});

test('data and clock outlive a restart, and a migration', async () => {
  const data = tempFolder();
  const first = await serveNotebook({ data });
  await first.add('mine');
  first.instance.context.clock.move(5000);
  await first.close();
  const second = await serveNotebook({ data }, newer);
  expect([await second.notes(), second.instance.context.clock.offsetMs]).toEqual([['sample', 'mine'], 5000]);
});

test('a newer store is refused and left untouched', async () => {
  const data = tempFolder();
  await (await serveNotebook({ data }, newer)).close();
  const before = snapshot(data);
  await expect(serveNotebook({ data })).rejects.toThrow('has format 2, but this Plumbline reads up to 1');
  expect(snapshot(data)).toEqual(before);
});

test('a file that is no store is refused and left untouched', async () => {
  const data = tempFolder();
  writeFileSync(join(data, 'notebook.sqlite'), 'my own notes '.repeat(100));
  const before = snapshot(data);
  await expect(serveNotebook({ data })).rejects.toThrow(/Cannot open .*not a database/);
  expect(snapshot(data)).toEqual(before);
});

test('a mock of another kind changes nothing in a folder that is held, and may have it afterwards', async () => {
  const [data, diary] = [tempFolder(), { ...notebook, name: 'diary' }];
  const first = await serveNotebook({ data });
  const before = snapshot(data);
  await expect(serveNotebook({ data }, diary)).rejects.toThrow('another mock is using it');
  expect(snapshot(data)).toEqual(before);
  await first.close();
  expect(await (await serveNotebook({ data }, diary)).notes()).toEqual(['sample']);
});

test('a second mock can take neither the folder nor the port of the first', async () => {
  const data = tempFolder();
  const { url, configFile, notes } = await serveNotebook({ data });
  await expect(serveNotebook({ data })).rejects.toThrow('another mock is using it');
  await expect(serveNotebook({ port: Number(new URL(url).port) })).rejects.toThrow('the port is in use');
  expect([readJson(configFile).targets.notebook.url, await notes()]).toEqual([url, ['sample']]);
});

test('as msw handlers, a mock answers below its URL and nowhere else', async () => {
  const root = 'http://127.0.0.1:1/notes';
  const { handlers, instance } = await mswMock(notebook, root);
  const server = setupServer(...handlers);
  server.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => instance.close().finally(() => server.close()));
  expect(await (await fetch(`${root}/a`, { method: 'PUT', body: 'mine' })).json()).toEqual(['sample', 'mine']);
  expect(await handlers[0]?.test({ request: new Request(`${root}-other`) })).toBe(false);
});
