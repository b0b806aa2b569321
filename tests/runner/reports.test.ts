import { readdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { parseXml } from '../../formats/xml/index.js';
import { soundHistory } from '../../runner/reports/allure-history.js';
import { clearReports, writeReports } from '../../runner/reports/index.js';
import { countStatuses } from '../../runner/results.js';
import { readJson, readText, tempFile, tempFolder } from '../support/folders.js';

const HOSTILE = '</pre><script>x()</script>"\'[a](http://b) \u001b[2J\u202e';
const AT = '2025-01-02T03:04:05.000Z';
const request = { method: 'PUT', url: 'https://host.example/a?b=c+d', headers: [], body: 'x'.repeat(20_000) };
const response = { status: 303, headers: [['Location', '/next']], body: HOSTILE, size: 99_999 };
const answered = { startedAt: AT, durationMs: 7, request, response, curl: 'curl' };
const unanswered = { ...answered, response: undefined, error: 'timed out' };

function outcome(name: string, status: string, exchanges: object[]) {
  const wording = { message: HOSTILE, clause: 'Toy, "One"', statement: 'It answers.', notes: [HOSTILE] };
  const result = { id: `s124/${name}`, suite: 's124', level: 'MUST', status, durationMs: 1, ...wording };
  return { result, exchanges, omitted: 3 };
}

async function written(changes = {}) {
  const outcomes = [
    outcome('good', 'pass', [answered]),
    outcome('bad', 'fail', [unanswered]),
    outcome('silent', 'untested', []),
  ];
  const checks = outcomes.map(({ result }) => result);
  const clause = { document: 'Toy', section: 'One', level: 'MUST', statement: 'It answers.' };
  const traffic = { requests: 2, unavailable: 1 };
  const results = {
    ...{ verdict: 'not-conformant', plumbline: '1.0.0', runId: 'r', seed: 's', startedAt: AT },
    subject: { product: HOSTILE },
    claim: { conformant: false, obstacles: [HOSTILE] },
    suites: [{ id: 's124', title: 'Toy', target: HOSTILE, profile: 'p', notes: [], traffic, measurements: [] }],
    requirements: checks.map(({ id, status }) => ({ ...clause, id, status, checks: [id] })),
    ...{ checks, counts: countStatuses(checks), filteredOut: [], notCovered: [] },
    leftovers: [{ what: HOSTILE, reason: HOSTILE }],
    ...changes,
  };
  const out = tempFolder();
  return { out, ...(await writeReports(out, results, outcomes, undefined)) };
}

test('the page counts requirements by section, and links only to evidence that exists', async () => {
  const { out } = await written();
  const page = readText(out, 'report.html');
  expect(page).toContain('1 met, 1 failed, 1 not judged');
  expect(page.indexOf('Failures')).toBeLessThan(page.indexOf('Coverage by section'));
  const links = [...new Set(page.match(/(?<=href=")[^"]*/g))];
  expect(links).toEqual(['evidence/s124/bad/exchanges.txt', 'evidence/s124/good/exchanges.txt']);
  for (const link of links) expect(readText(out, link)).toMatch(/^PUT https:[^]*middle: 3 requests/);
});

test('foreign text stays text', async () => {
  const { out } = await written();
  for (const name of ['report.html', 'summary.md', 'junit.xml']) {
    expect(readText(out, name)).toContain('&lt;script&gt;');
    expect(readText(out, name)).not.toContain('<script');
  }
  for (const name of ['report.html', 'summary.md', 'evidence/s124/good/exchanges.txt']) {
    for (const control of '\u001b\u202e') expect(readText(out, name)).not.toContain(control);
  }
});

test.each([
  ['conformant', true, 'conformant', 'conformant'],
  ['conformant', false, 'no claim', 'no claim'],
  ['incomplete', false, 'incomplete', 'incomplete'],
  ['not-conformant', false, 'failing', 'not conformant'],
])('the verdict %s with the claim %s gets the badge "%s"', async (verdict, conformant, badge, heading) => {
  const { out } = await written({ verdict, claim: { conformant, obstacles: [] } });
  expect(parseXml(readText(out, 'badge.svg')).attribute('role')).toBe('img');
  expect(readText(out, 'badge.svg')).toContain(`>${badge}</text>`);
  expect(readText(out, 'report.html')).toContain(`<strong>${heading}</strong>`);
  expect(readText(out, 'summary.md').includes('supports a claim')).toBe(conformant);
});

test('the HAR file has a page for each check that sent a request, and marks what it clips', async () => {
  const { log } = readJson((await written()).out, 'run.har');
  expect(log).toMatchObject({ version: '1.2', pages: [{ id: 's124/good' }, { id: 's124/bad' }] });
  expect(log.entries).toMatchObject([
    {
      pageref: 's124/good',
      time: 7,
      request: { queryString: [{ name: 'b', value: 'c d' }], postData: { comment: 'clipped' } },
      response: { status: 303, redirectURL: '/next', content: { size: 99_999, text: HOSTILE } },
    },
    { pageref: 's124/bad', response: { status: 0, comment: 'timed out' } },
  ]);
});

test('every report is listed, and clearing keeps only the history and the files of others', async () => {
  const { out, files } = await written();
  expect([...files.map((file) => relative(out, file)), 'evidence'].sort()).toEqual(readdirSync(out).sort());
  const kept = ['allure-history.jsonl', 'mine.txt'];
  for (const name of [...kept, 'statement.json', 'statement.sig']) writeFileSync(join(out, name), '');
  clearReports(out);
  expect(readdirSync(out).sort()).toEqual(kept);
});

test('the history keeps the last 20 sound runs, without messages or links', () => {
  const testResults = { a: { id: 'a', name: 'a', status: 'failed', message: 'foreign', url: 'foreign' } };
  const runs = Array.from({ length: 25 }, (_, timestamp) => ({ uuid: 'u', name: 'n', timestamp, testResults }));
  const damaged = [null, { ...runs[0], testResults: { a: null } }, { ...runs[0], testResults: { a: { status: 1 } } }];
  const lines = [...runs, ...damaged].map((run) => JSON.stringify(run));
  const history = soundHistory(tempFile('history', `${lines.join('\n')}\n{"cut`));
  expect(history.match(/(?<="timestamp":)\d+/g).map(Number)).toEqual(runs.slice(5).map(({ timestamp }) => timestamp));
  expect(history).not.toContain('foreign');
  expect(soundHistory(tempFolder())).toBe('');
});

test.each([
  [{}, 'known.json matches this run'],
  [{ unexpected: ['s124/a'] }, /does not match[^]*New failure: s124\/a/],
  [{ fixed: ['s124/a'], unknown: ['<b>'] }, /does not match[^]*No longer fails: s124\/a\n- Names no check: &lt;b/],
  [{ fixed: ['s124/a'], updated: true }, 'was updated to match'],
])('the summary gives the outcome of the baseline %j', async (changes, expected) => {
  const known = [{ id: 's124/bad', reason: 'planned' }];
  const baseline = { file: 'known.json', known, unexpected: [], fixed: [], unknown: [], ...changes };
  const summary = readText((await written({ baseline })).out, 'summary.md');
  expect(summary).toMatch(expected);
  expect(summary).toContain('Known failure: s124/bad (planned)');
});

test('"conformant" never stands alone after a run with stand-ins', async () => {
  const standIns = [{ suite: 's124', name: 's124/message.xsd', description: 'ours' }];
  const { out } = await written({ verdict: 'conformant', claim: { conformant: true, obstacles: [] }, standIns });
  for (const name of ['badge.svg', 'report.html', 'summary.md']) {
    expect(readText(out, name)).toContain('conformant (with stand-ins)');
  }
});

test("the root of junit.xml has only the attributes that Jenkins's schema allows", async () => {
  const { attributes } = parseXml(readText((await written()).out, 'junit.xml'));
  expect(attributes.map(({ name }) => name).sort()).toEqual(['errors', 'failures', 'name', 'tests', 'time']);
});
