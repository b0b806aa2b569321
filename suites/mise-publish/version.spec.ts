import { DAY, SECOND } from '../../formats/time.js';
import { expect, setUp, type Reply } from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';
import { check } from './suite.js';

/** The three forms of RFC 9110, 5.6.7. */
const HTTP_DATE = /^\w{3,9},? (\d\d[ -]\w{3}[ -]\d{2,4} \d\d:\d\d:\d\d GMT|\w{3} [ \d]\d \d\d:\d\d:\d\d \d{4})$/;

const instantOf = (date = ''): number => Date.parse(date.endsWith('GMT') ? date : `${date} GMT`);
const since = (instant: number): Record<string, string> => ({ 'If-Modified-Since': new Date(instant).toUTCString() });

function served(mise: Mise): Promise<Reply> {
  return setUp('read the version', async () => {
    const response = await mise.version();
    expect(response).toHaveStatus(200);
    return response;
  });
}

async function lastModified(mise: Mise): Promise<number> {
  const instant = instantOf((await served(mise)).header('Last-Modified'));
  await setUp('read Last-Modified', () => expect(instant, 'its date').toSatisfy(Number.isFinite, 'an HTTP date'));
  return instant;
}

check('version-names-the-interface', ['version.document'], async ({ mise }) => {
  const response = await mise.version();

  expect(response).toHaveStatus(200);
  const document = response.xml();
  expect(document.localName, 'the root element').toEqual('MISEInterface');
  expect(document.textOf('*:Name'), 'Name').toEqual('Publication');
  expect(document.textOf('*:MajorVersion'), 'MajorVersion').toEqual('1');
  expect(document.textOf('*:MinorVersion'), 'MinorVersion').toMatch(/^\d+$/, 'a whole number');
});

check('version-is-utf8-xml', ['version.content-type'], async ({ mise }) => {
  const response = await served(mise);

  expect(response).toHaveMediaType('application/xml');
  expect(response.charset, 'the charset of Content-Type').toEqual('utf-8');
});

check('version-has-last-modified', ['version.last-modified'], async ({ mise }) => {
  const response = await served(mise);

  expect(expect(response).toHaveHeader('Last-Modified'), 'Last-Modified').toMatch(HTTP_DATE, 'an HTTP date');
});

check('version-304-at-last-modified', ['version.304-when-unchanged'], async ({ mise }) => {
  const modified = await lastModified(mise);

  const response = await mise.version(since(modified));

  expect(response).toHaveStatus(304);
});

check('version-304-after-last-modified', ['version.304-when-unchanged'], async ({ mise, context }) => {
  const modified = await lastModified(mise);
  // The date must be later than Last-Modified, yet in the past. That also exposes a Last-Modified that is always now.
  await context.waitUntil(Math.min(modified, context.now() + 3 * SECOND) + 2 * SECOND);

  const response = await mise.version(since(modified + SECOND));

  expect(response).toHaveStatus(304);
});

check('version-200-before-last-modified', ['version.200-when-changed'], async ({ mise }) => {
  const modified = await lastModified(mise);

  for (const earlier of [modified - SECOND, modified - 400 * DAY]) {
    const response = await mise.version(since(earlier));

    expect(response).toHaveStatus(200);
    expect(response.xml().localName, 'the root element').toEqual('MISEInterface');
  }
});

check('version-needs-credentials', ['version.401-without-credentials'], async ({ callers }) => {
  expect(await callers.anonymous().version()).toHaveStatus(401);
});

check('version-needs-credentials-when-cached', ['version.401-without-credentials'], async ({ mise, callers }) => {
  const modified = await lastModified(mise);

  expect(await callers.anonymous().version(since(modified))).toHaveStatus(401);
});

check('version-refuses-wrong-credentials', ['version.401-wrong-credentials'], async ({ callers }) => {
  expect(await callers.impostor().version()).toHaveStatus(401);
});

check('refusal-withholds-the-version', ['version.document-only-with-200'], async ({ callers }) => {
  const response = await callers.anonymous().version();

  await setUp('be refused', () => expect(response).toHaveStatus('4xx'));
  expect(response.text(), 'the body').toLack('MajorVersion>');
});
