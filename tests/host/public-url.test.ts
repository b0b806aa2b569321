/** Each mock behind a proxy that ends TLS and takes a prefix off the path. */
import { expect, test } from 'vitest';
import { startMock } from '../../runner/mock.js';
import { readJson } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';
import { serveNotebook } from './notebook.js';

const PUBLIC = 'https://gateway.example:8443/outer/api';

async function behindProxy(name: string) {
  const mock = await runningMock(name, { http: true, basePath: '/inner', publicUrl: `${PUBLIC}/` });
  const targets = Object.values<{ url: string; headers?: Record<string, string> }>(readJson(mock.configFile).targets);
  const get = (path: string) => fetch(`${mock.url}${path}`, { headers: targets[0].headers });
  return { mock, targets, get };
}

test.each([
  ['mise', '/search/pos'],
  ['nena', '/mds/wfs?service=WFS&request=GetCapabilities'],
  ['nena', '/mds/wfs?service=WFS&version=2.0.0&request=GetFeature&typeNames=RoadCenterLine&count=1'],
  ['nena', '/mds/wms?service=WMS&request=GetCapabilities'],
])('the links of %s at %s name the public URL', async (name, path) => {
  const { get } = await behindProxy(name);
  const text = await (await get(path)).text();
  expect(text).toContain(`${PUBLIC}/`);
  expect(text).not.toMatch(/127\.0\.0\.1|\/inner/);
});

test.each(['mise', 's124', 'nena'])("%s's target.json names the public URL", async (name) => {
  const { mock, targets } = await behindProxy(name);
  expect(mock.publicUrl).toBe(PUBLIC);
  const roots = targets.filter(({ url }) => !url.startsWith('sip')).map(({ url }) => url.slice(0, PUBLIC.length));
  expect(new Set(roots)).toEqual(new Set([PUBLIC]));
});

test('a cookie is for the public path and scheme', async () => {
  const { get } = await behindProxy('s124');
  expect((await get('/session/')).headers.get('set-cookie')).toMatch(/Path=\/outer\/api;.*Secure/);
});

test('only the base path is served, and a body arrives whole', async () => {
  const { url, add, notes } = await serveNotebook({ basePath: '/inner', publicUrl: PUBLIC });
  await add('mine');
  expect(await notes()).toEqual(['sample', 'mine']);
  expect((await fetch(`${url}most`)).status).toBe(404);
});

test.each([
  ['', 'http or https URL'],
  ['gateway.example/api', 'http or https URL'],
  ['ftp://gateway.example', 'http or https URL'],
  ['https://user:secret@gateway.example', 'user name or password'],
  ['https://gateway.example/?', 'query or a fragment'],
  ['https://gateway.example/a;b', 'only letters'],
])('the public URL "%s" is refused', async (publicUrl, message) => {
  await expect(startMock('mise', { http: true, publicUrl })).rejects.toThrow(message);
});
