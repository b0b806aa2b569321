import { expect, test } from 'vitest';
import { DAY } from '../../formats/time.js';
import { wasDialect } from '../../mocks/host/variant.js';
import { commandHook } from '../../suites/harness/hook.js';
import { readJson, tempFile } from '../support/folders.js';
import { callControl } from '../support/running-mock.js';
import { notebook, serveNotebook } from './notebook.js';

test('does nothing without its token', async () => {
  const { control, add, notes } = await serveNotebook();
  await add('mine');
  expect((await fetch(`${control.url}/reset`, { method: 'POST' })).status).toBe(401);
  expect((await callControl({ ...control, token: 'wrong' }, 'POST', 'reset')).status).toBe(401);
  expect(await notes()).toEqual(['sample', 'mine']);
});

test('moves the clock and switches variants, and a reset undoes everything', async () => {
  const { control, url, notes, add, instance } = await serveNotebook();
  await add('mine');
  await callControl(control, 'POST', 'clock', { seconds: 10 * 86_400 });
  await callControl(control, 'PUT', 'variants', { faults: ['backwards'], dialects: ['signed'] });
  expect(await notes()).toEqual(['signed', 'mine', 'sample']);
  expect(Date.parse((await fetch(url)).headers.get('date')!)).toBeGreaterThan(Date.now() + 9 * DAY);

  await callControl(control, 'POST', 'reset');

  expect([instance.context.clock.offsetMs, instance.journal.after()]).toEqual([0, []]);
  expect(await notes()).toEqual(['sample']);
});

test.each([
  ['PUT', 'variants', { faults: ['backward'] }, 'Did you mean "backwards"?'],
  ['PUT', 'variants', { faults: 'backwards' }, 'must be an array'],
  ['PUT', 'variants', { fault: [] }, 'only these keys'],
  ['PUT', 'variants', { dialects: ['backwards'] }, 'has no dialect'],
  ['POST', 'clock', { seconds: '5' }, 'must be a number'],
  ['POST', 'clock', { seconds: 1e300 }, 'must stay between'],
])('refuses %s /%s %j and changes nothing', async (method, path, body, message) => {
  const { control, notes, instance } = await serveNotebook({ dialects: ['signed'] });
  const response = await callControl(control, method, path, body);
  expect([response.status, (await response.json()).error]).toEqual([400, expect.stringContaining(message)]);
  expect([await notes(), instance.context.clock.offsetMs]).toEqual([['sample', 'signed'], 0]);
});

test('the journal keeps only the latest requests, without credentials', async () => {
  const { control, add } = await serveNotebook({ journalLength: 3 });
  for (const note of 'abcde') await add(note);
  const journal = async (query = '') => (await callControl(control, 'GET', `journal${query}`)).json();
  expect(await journal()).toMatchObject([{ body: 'c' }, { body: 'd' }, { body: 'e' }]);
  expect(await journal('?after=4')).toMatchObject([{ sequence: 5, headers: { authorization: '[redacted]' } }]);
});

test('the hook in target.json carries out, declines and refuses actions', async () => {
  const { configFile, notes, instance } = await serveNotebook();
  const hook = commandHook(readJson(configFile).targets.notebook.hook, 60_000);
  const file = tempFile('a & b.txt', 'hooked');
  const results = await Promise.all([
    hook('publish', file),
    hook('clock', '-60'),
    hook('delete', file),
    hook('publish', tempFile('empty.txt', '')),
  ]);
  expect(results).toEqual([
    { outcome: 'done' },
    { outcome: 'done' },
    { outcome: 'not-offered' },
    { outcome: 'failed', reason: 'it exited with 1: The note is empty.' },
  ]);
  expect([await notes(), instance.context.clock.offsetMs]).toEqual([['sample', 'hooked'], -60_000]);
});

test('a fault that was once a dialect is still applied as a dialect, with a note', async () => {
  const variants = async () =>
    (await notebook.variants()).map((each) => (each.kind === 'fault' ? wasDialect(each) : each));
  const { control, add, notes, instance } = await serveNotebook({ dialects: ['backwards'] }, { ...notebook, variants });
  await add('mine');
  expect(await notes()).toEqual(['mine', 'sample']);
  expect(instance.variantNotes).toEqual([expect.stringMatching(/"backwards" is now a fault.*notebook:order/)]);

  const both = { faults: ['backwards'], dialects: ['backwards', 'signed'] };
  const state = await (await callControl(control, 'PUT', 'variants', both)).json();

  expect(state).toMatchObject({ faults: ['backwards'], dialects: ['signed'], notes: [expect.any(String)] });
  expect(await notes()).toEqual(['signed', 'mine', 'sample']);
});
