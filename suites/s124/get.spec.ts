import { propertyOf } from '../../formats/s124/message.js';
import { SESSIONS, TEST_WARNINGS } from '../common/s124/effects.js';
import { areaName, datasetIdentifier, otherStatus, status } from '../common/s124/properties.js';
import { answerTo, contentOf, messageOf, Service } from '../common/s124/service.js';
import { expect, fail, statusMatches } from '../harness/index.js';
import { isGroup, type Listed } from './register.js';
import { check } from './suite.js';
import { sameWarning } from './warning-ids.js';

const writingCheck = check.with(TEST_WARNINGS);

const MOST_ASKED = 30;

writingCheck('get-by-identifier', ['get.by-identifier'], async ({ service, specimens }) => {
  for (const { id, warning } of specimens.arePlanted ? specimens.all : []) {
    const ids = (await service.datasets(datasetIdentifier(id))).map((dataset) => dataset.id);

    expect(ids, `the datasets for ${id}`).toSatisfy(
      ([only, ...more]) => !!only && more.length === 0 && sameWarning(only, warning.id),
      'that warning alone',
    );
  }
  if (specimens.arePlanted) return;

  // Of what the target has, any entry might be a sub-group, but not all of them.
  const entries = (await service.entries()).filter((entry) => !isGroup(entry));
  if (entries.length === 0) specimens.one();
  const distinct = new Set(specimens.found.map(({ warning }) => JSON.stringify(warning.id)));
  if (distinct.size >= Math.min(specimens.found.length || 1, 2)) return;
  // The probe passes over test warnings, and may have met only ended ones. So try the newest of each status.
  for (const { id = '' } of new Map(entries.map((entry) => [entry.status, entry])).values()) {
    const datasets = await service.datasets(datasetIdentifier(id));
    if (distinct.size === 0 && datasets.length === 1) specimens.one();
  }
  fail(`the ${entries.length} identifiers in the list do not each get a dataset of their own`);
});

writingCheck('get-unknown-identifier', ['get.unknown-identifier'], async ({ service, specimens, finders, context }) => {
  const near = specimens.all.slice(0, 1).map(({ id }) => `${id}987654`);

  for (const id of [context.unique(), ...near]) {
    const response = await service.get(datasetIdentifier(id));

    if (statusMatches(response.status, '4xx')) continue;
    expect((await contentOf(response))?.datasets.length ?? 0, `the number of datasets for ${id}`).toEqual(0);
  }
  // The start of an identifier may name something else, but not this warning.
  for (const listed of specimens.all.filter(({ id }) => id.length > 1).slice(0, 1)) {
    const start = listed.id.slice(0, -1);
    if (!(await service.entries()).some(({ id }) => id === start))
      await finders.get.misses(listed, datasetIdentifier(start));
  }
});

writingCheck('get-without-parameters', ['get.no-parameters'], async ({ service, specimens }) => {
  const response = await service.get();

  expect(response).toHaveStatus('2xx');
  const datasets = await service.datasets();
  if (datasets.length === 0) return;
  const isThere = ({ warning }: Listed): boolean => datasets.some((each) => sameWarning(each.id, warning.id));
  // A warning that we found may have ended, so it is due only if the list still shows it like one that came.
  const entries = await service.entries();
  const statuses = specimens.found.filter(isThere).map((listed) => listed.status);
  const isDue = ({ id }: Listed): boolean =>
    specimens.arePlanted || entries.some((entry) => entry.id === id && statuses.includes(entry.status ?? ''));
  const lacking = specimens.all.find((listed) => isDue(listed) && !isThere(listed));
  if (lacking) fail(`the answer has some warnings, but lacks ${lacking.id}`, response);
});

writingCheck('get-by-status', ['get.by-status'], async ({ finders: { get }, specimens }) => {
  const listed = specimens.one();

  await get.finds(listed, status(listed.status));
  await get.misses(listed, otherStatus(listed.status));
});

check.with(SESSIONS, TEST_WARNINGS)(
  'get-and-list-in-a-session',
  ['get.cookies-optional'],
  async ({ service, consumer, specimens, context }) => {
    const { id } = specimens.one();
    const callers = [new Service(context, service.http.as(service.http.identity)), (await consumer()).service];

    for (const caller of callers) {
      expect((await caller.datasets(datasetIdentifier(id))).length, `the number of datasets for ${id}`).toDifferFrom(0);
      expect(
        (await caller.entries()).map((entry) => entry.id),
        'the list',
      ).toContain(id);
    }
  },
);

writingCheck('status-names-the-dataset', ['status.reply'], async ({ service, specimens }) => {
  const { id } = specimens.one();

  const response = await service.status(id);

  expect(response).toHaveStatus('2xx');
  const message = messageOf(response);
  expect(propertyOf(message, 'DatasetID')?.value, 'DatasetID').toEqual(id);
  expect(propertyOf(message, 'StatusCode')?.value, 'StatusCode').toBePresent();
});

writingCheck('status-agrees-with-the-list', ['status.agrees'], async ({ service, specimens }) => {
  specimens.one();
  const entries = await service.entries();

  for (const { id } of [...specimens.all, ...specimens.found]) {
    const listed = entries.find((entry) => entry.id === id);
    if (!listed) continue;
    const message = await answerTo(service.status(id));
    expect(propertyOf(message, 'StatusCode')?.value, `the StatusCode of ${id}`).toEqual(listed.status);
  }
});

writingCheck(
  'status-of-an-unknown-identifier',
  ['status.unknown-identifier'],
  async ({ service, specimens, context }) => {
    const inForce = specimens.one().status;

    const response = await service.status(context.unique());

    if (statusMatches(response.status, '4xx')) return;
    const message = await contentOf(response);
    expect(message && propertyOf(message, 'StatusCode')?.value, 'StatusCode').toDifferFrom(inForce);
  },
);

check('list-entries-are-complete', ['list.entries'], async ({ service, specimens }) => {
  const response = await service.list();

  expect(response).toHaveStatus('2xx');
  const entries = (await contentOf(response))?.descriptions ?? [];
  if (entries.length === 0) specimens.one();
  for (const [index, entry] of entries.entries()) {
    for (const part of ['id', 'status', 'description'] as const)
      expect(entry[part], `the ${part} of entry ${index + 1}`).toBePresent();
  }
  const ids = entries.map(({ id }) => id);
  expect(
    ids.filter((id, index) => ids.indexOf(id) !== index),
    'identifiers that are listed twice',
  ).toBeEmpty();
});

check('list-with-no-match-is-empty', ['list.empty'], async ({ service, warnings, specimens }) => {
  let response = await service.list(areaName(warnings.word()));

  // An area that the target does not know may be refused. The area of a test warning is known, but not in another state.
  if (statusMatches(response.status, 400, 422)) {
    const { warning, status: inForce } = specimens.planted('area');
    response = await service.list(areaName(warning.localities[0] ?? ''), otherStatus(inForce));
  }

  expect(response).toHaveStatus('2xx');
  const entries = (await contentOf(response))?.descriptions ?? [];
  const everything = await service.entries();
  for (const { id = '' } of entries.filter((entry) => !isGroup(entry)).slice(0, MOST_ASKED)) {
    // A sub-group need not say that it is one, and may be listed whatever the filter.
    const isListed = everything.some((entry) => entry.id === id);
    if (!isListed || (await service.datasets(datasetIdentifier(id))).length === 1)
      fail(`the list has the entry ${id}, though nothing matches`, response);
  }
});

writingCheck('listed-warnings-can-be-got', ['list.retrievable'], async ({ service, specimens }) => {
  const inForce = specimens.one().status;
  const entries = (await service.entries()).filter((entry) => entry.status === inForce && !isGroup(entry));

  for (const { id = '' } of entries.slice(0, MOST_ASKED)) {
    if ((await service.datasets(datasetIdentifier(id))).length > 0) continue;
    // It may have ended since the list was made.
    const stillListed = (await service.entries()).some((entry) => entry.id === id && entry.status === inForce);
    if (stillListed) fail(`the listed identifier ${id} gets no dataset`);
  }
});
