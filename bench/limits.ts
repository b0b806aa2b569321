/** What it costs to refuse input that is made to be expensive. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { wordDocument, zipOf } from '../fixtures/zip.js';
import { duration, timed, whole } from './figures.js';
import { startMock } from './mock-process.js';
import { Workspace } from './processes.js';
import type { Row } from './row.js';
import { CLI, REPORT_PEAK } from './validate.js';

const MIB = 1024 * 1024;
const filled = (piece: string, mebibytes: number): string => piece.repeat((mebibytes * MIB) / piece.length);
const numbered = <T>(length: number, make: (index: number) => T): T[] => Array.from({ length }, (_, at) => make(at));
const deepJson = (): string => filled('[', 8);
const wideJson = (): string => `[${filled('{},', 15)}{}]`;
const yaml = (text: string): string => `openapi: 3.0.3\n${text}\n`;
const laughs = (level: number): string => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`;

async function nestedZips(levels: number): Promise<Buffer> {
  const inner = levels > 1 ? await nestedZips(levels - 1) : Buffer.alloc(MIB);
  return zipOf(numbered(4, (index) => [`${index}.zip`, inner] as const));
}

type Case = [what: string, content: () => string | Promise<Buffer>, refusal: RegExp];

const SPECIFICATIONS: Case[] = [
  ['a .docx with 60 MiB of empty paragraphs', () => zipOf([wordDocument(filled('<w:p/>', 60))]), /2000000 nodes/],
  ['a zip of 30,000 entries', () => zipOf(numbered(30_000, (at) => [`${at}`, ''] as const)), /zip entries/],
  ['zips nested 8 deep, 64 GiB in all', () => nestedZips(8), /no word\/document/],
  ['8 MiB of line ends', () => filled('\n', 8) + 'x', /200000 lines/],
  ['100,000 lines of `<a>`', () => '<a>\n'.repeat(100_000), /steps to search/],
];
const FILES: Case[] = [
  ['8 MiB of `[[[`', deepJson, /256 deep/],
  ['15 MiB of `{},`', wideJson, /2000000 values/],
  ['60 MiB of `<a/>`', () => `<r>${filled('<a/>', 60)}</r>`, /2000000 nodes/],
  ['YAML nested 100,000 deep', () => yaml(`x:\n${'- '.repeat(100_000)}a`), /256 deep/],
  ['8 MiB of YAML items', () => yaml(`x:\n${filled('- a\n', 8)}`), /YAML tokens/],
  ['YAML aliases for 9^20 values', () => yaml(`a0: &a0 x\n${numbered(20, laughs).join('\n')}`), /one anchor/],
];

function rowOf(work: string, ms: number, megabytes: number, remark = ''): Row {
  return {
    work,
    ours: `${duration(ms)}${remark}; ${whole(megabytes)} MB`,
    peer: 'none',
    target: 'refused within 1 s and 512 MB',
    met: ms < 1000 && megabytes < 512,
  };
}

/** The whole command, with the start of Node. */
async function validating(file: string, [what, content, refusal]: Case, ...flags: string[]): Promise<Row> {
  writeFileSync(file, await content());
  const args = ['--import', REPORT_PEAK, CLI, 'validate', file, ...flags];
  const { ms, result } = await timed(async () => spawnSync(process.execPath, args, { encoding: 'utf8' }));
  assert.match(result.stdout, refusal);
  const [, peak, processor] = /^peak (\d+) (\d+)/m.exec(result.stderr) ?? [];
  const work = `\`${['validate', ...flags].join(' ')}\`: ${what}`;
  return rowOf(work, ms, Number(peak) / 1024, ` (processor ${duration(Number(processor) / 1000)})`);
}

async function nenaRows(workspace: Workspace, file: string): Promise<Row[]> {
  const mock = await startMock(workspace, 'nena', '--http');
  const rows: Row[] = [];
  for (const [what, content] of FILES.slice(0, 2)) {
    const body = await content();
    const url = new URL('/Dr/v1/Reports', mock.url);
    const headers = { ...(mock.credentials.headers as Record<string, string>), 'Content-Type': 'application/json' };
    const posted = await timed(async () => (await fetch(url, { method: 'POST', headers, body })).text());
    assert.match(posted.result, /more than \d+ (deep|values)/);
    rows.push(rowOf(`A report to mock nena: ${what}`, posted.ms, mock.memory().peak));
    writeFileSync(file, body);
    const published = await timed(() => assert.rejects(mock.act('publish', file), /which is the limit/));
    rows.push(rowOf(`An upload to mock nena: ${what}`, published.ms, mock.memory().peak));
  }
  return rows;
}

export function measure(): Promise<Row[]> {
  return Workspace.during(async (workspace) => {
    const file = join(workspace.folder(), 'input');
    const rows: Row[] = [];
    for (const each of SPECIFICATIONS) rows.push(await validating(file, each, '--examples'));
    for (const each of FILES) rows.push(await validating(file, each));
    return [...rows, ...(await nenaRows(workspace, file))];
  });
}
