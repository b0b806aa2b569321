/** Times `plumbline validate` with all its rules against `xmllint --schema` with the schema alone. */
import { spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { warningDataset } from '../fixtures/s124/datasets.js';
import { sampleWarnings } from '../fixtures/s124/samples.js';
import { toXmlDocument } from '../formats/xml/index.js';
import type { Options, Row } from './row.js';

export const CLI = fileURLToPath(new URL('../cli/main.js', import.meta.url));
const SCHEMA = '2.0.0-RECONSTRUCTED/124_2.0.0.reconstructed.xsd';
const COUNTS = [1000, 5000];
const PARTS = 9;
const ROUNDS = 3;
/** Makes Node print its peak memory in kilobytes and its processor time in microseconds, threads included, as it ends. */
export const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(
  "import { isMainThread } from 'node:worker_threads';" +
    "if (isMainThread) process.on('exit', () => { const used = process.resourceUsage();" +
    "console.error('peak', used.maxRSS, used.userCPUTime + used.systemCPUTime); });",
)}`;

interface Run {
  seconds: number;
  stderr: string;
}

/** Returns the files' names and their mean size. */
function writeDatasets(folder: string, count: number): { names: string[]; kilobytes: number } {
  const samples = sampleWarnings(Date.UTC(2030, 5, 1)).filter(({ geometries }) => geometries.length > 0);
  const warnings = Array.from({ length: Math.ceil(count / samples.length) }, () => samples)
    .flat()
    .slice(0, count);
  let bytes = 0;
  mkdirSync(folder);
  const names = warnings.map((sample, index) => {
    const id = { ...sample.id, number: index + 1, mrn: `urn:mrn:example:nw:bench:${index + 1}` };
    const texts = Array.from({ length: PARTS }, () => sample.texts).flat();
    const xml = toXmlDocument(warningDataset('2.0', { ...sample, id, texts })).replaceAll('><', '>\n<');
    bytes += Buffer.byteLength(xml);
    writeFileSync(join(folder, `${index}.gml`), xml);
    return `${index}.gml`;
  });
  return { names, kilobytes: bytes / count / 1000 };
}

/** Output goes to files, so that neither program waits for a pipe. A run that finds fault is no measurement. */
function timed(command: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = {}): Run {
  const [output, errors] = [openSync(`${cwd}.out`, 'w'), openSync(`${cwd}.err`, 'w')];
  const start = performance.now();
  const { status, error } = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', output, errors],
  });
  const seconds = (performance.now() - start) / 1000;
  [output, errors].forEach((file) => closeSync(file));
  const stderr = readFileSync(`${cwd}.err`, 'utf8');
  if (status !== 0)
    throw new Error(`${command} failed: ${error?.message ?? `status ${status}. ${stderr.slice(0, 500)}`}`);
  return { seconds, stderr };
}

function compare(folder: string, count: number, schemas: string): Row {
  const { names, kilobytes } = writeDatasets(folder, count);
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: timed(
      process.execPath,
      ['--import', REPORT_PEAK, CLI, 'validate', folder, '--schemas', schemas, '--json'],
      folder,
    ),
    theirs: timed('xmllint', ['--noout', '--nonet', '--schema', join(schemas, SCHEMA), ...names], folder, {
      XML_CATALOG_FILES: join(schemas, 'catalog.xml'),
    }),
  }));
  const ours = Math.min(...rounds.map((round) => round.ours.seconds));
  const theirs = Math.min(...rounds.map((round) => round.theirs.seconds));
  const peak = Math.max(...rounds.map((round) => Number(/^peak (\d+)/m.exec(round.ours.stderr)?.[1]))) / 1024;
  return {
    work: `\`validate\`, all rules, ${count} S-124 datasets of ${kilobytes.toFixed(1)} KB`,
    ours: `${ours.toFixed(2)} s, or ${(ours / theirs).toFixed(1)} times; ${peak.toFixed(0)} MB`,
    peer: `${theirs.toFixed(2)} s for \`xmllint --schema\``,
    target: 'at most 3 times, in flat memory',
    met: ours <= 3 * theirs,
  };
}

export async function measure({ corpus }: Options): Promise<Row[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'plumbline-bench-'));
  try {
    return COUNTS.map((count) => compare(join(scratch, String(count)), count, resolve(corpus, 's124/xsd')));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
