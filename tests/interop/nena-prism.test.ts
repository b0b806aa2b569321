/** Prism keeps to the draft's OpenAPI text and remembers nothing. The suite has to see both. */
import { expect, test } from 'vitest';
import { cliRun } from '../support/cli.js';
import { prismServingTheDraft } from './prism/server.js';

type Result = { id: string; status: string; message: string; requirements: string[] };

const corpus = process.env.PLUMBLINE_CORPUS!;
/** Left alone, Prism counts no operations, so its one transaction is a gap and no data is ever asked for. */
const examples = { insertCount: 1, mimeType: 'application/geopackage+sqlite3' };
const FROM_THE_DOCUMENT = /:(json|parameters|statuses)\./;

async function judge(url: string, ...flags: string[]) {
  const { code, results } = await cliRun(['nena-si', '--target', url, '--deadline', '1', ...flags]);
  const checks: Result[] = results.checks;
  expect(checks.filter(({ status }) => status === 'error')).toEqual([]);
  expect([code, results.verdict]).toEqual([1, 'not-conformant']);
  const endings = Object.fromEntries(
    checks.map(({ id, status, message }) => [id.replace('nena-si/', ''), `${status}: ${message}`]),
  );
  return { checks, endings, profile: results.suites[0].profile };
}

test('a stateless server passes what the document declares and fails what needs state', async () => {
  const { checks, endings, profile } = await judge(await prismServingTheDraft(corpus, { examples }));

  expect(profile).toBe('openapi');
  const generated = checks.filter(
    ({ requirements, status }) => FROM_THE_DOCUMENT.test(requirements[0]!) && status !== 'not-applicable',
  );
  expect(generated.length).toBeGreaterThan(30);
  expect(generated.filter(({ status }) => status !== 'pass')).toEqual([]);
  expect(endings).toMatchObject({
    'tls-is-enforced': expect.stringMatching(/^fail: .*plain HTTP/),
    'subscribe-returns-the-subscriber': expect.stringMatching(/^fail: name: .*got "string"/),
    'subscribers-have-their-own-ids': expect.stringMatching(/^fail/),
    'commits-are-per-subscriber': expect.stringMatching(/^fail/),
    'formats-pages': expect.stringMatching(/^fail: count/),
    'since-covers-the-time-lapse': expect.stringMatching(/^fail: older transactions/),
    'unknown-transaction-is-404': 'fail: expected 404, got 200',
    'commit-for-an-unknown-subscriber': 'fail: expected 480, got 200',
    'commit-of-an-unknown-transaction': 'fail: expected 481, got 200',
  });
});

test('held to the prose, the OpenAPI text fails where the two differ', async () => {
  const { endings } = await judge(await prismServingTheDraft(corpus), '--profile', 'prose');

  expect(endings).toMatchObject({
    'subscribe-reply-fits-the-schema': expect.stringMatching(/^fail: .*'expires'/),
    'transactions-reply-fits-the-schema': expect.stringMatching(/^fail: .*'operationsCount'/),
    'formats-reply-fits-the-schema': 'pass: ',
  });
});

test('random values of the declared types are judged without an error', async () => {
  const { endings } = await judge(await prismServingTheDraft(corpus, { flags: ['--dynamic', '--seed', 'plumbline'] }));

  expect(endings['transactions-pages']).toMatch(/^fail: count/);
});
