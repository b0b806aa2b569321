import { once } from 'node:events';
import { createWriteStream, existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../formats/errors.js';
import { filesUnder } from '../../formats/files.js';
import { requireEngine } from '../../formats/judging/xsd.js';
import { packageRoot } from '../../schemas/index.js';
import { judgeFiles, type FileReport, type Input, type Settings } from './file.js';

export type { FileReport };

export interface ValidateOptions extends Partial<Settings> {
  /** Files and folders. `-` is standard input. */
  paths: readonly string[];
  onProgress?: (done: number, total: number) => void;
}

/** What `--json` prints. */
export interface Validation {
  format: 1;
  files: FileReport[];
}

const DEFAULT_MAX_BYTES = 256 * 1024 * 1024;
const PAYLOADS = ['.xml', '.gml', '.kml', '.atom', '.json', '.yaml', '.yml', '.gpkg'];
const SPECIFICATIONS = ['.html', '.htm', '.md', '.markdown', '.txt', '.docx'];
const BATCH = 25;
/** A thread has to load the schemas again, which pays only for this many files. */
const FILES_PER_THREAD = 500;
const MOST_THREADS = 8;

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

function inputsOf(path: string, examples: boolean | undefined): Input[] {
  if (!isFolder(path)) return [{ path }];
  const extensions = examples ? SPECIFICATIONS : PAYLOADS;
  const files = filesUnder(path, extensions);
  if (files.length === 0) throw new InputError(`${path} has no file that ends in ${extensions.join(', ')}.`);
  return files.map((each) => ({ path: each, incidental: true }));
}

async function judgeAll(
  inputs: readonly Input[],
  settings: Settings,
  onProgress: ValidateOptions['onProgress'],
): Promise<FileReport[]> {
  const batches: FileReport[][] = [];
  let [taken, done] = [0, 0];
  const drain = async (judge: (batch: Input[]) => Promise<FileReport[]>): Promise<void> => {
    while (taken < inputs.length) {
      const from = (taken += BATCH) - BATCH;
      const batch = inputs.slice(from, from + BATCH);
      batches[from / BATCH] = await judge(batch);
      onProgress?.((done += batch.length), inputs.length);
    }
  };
  const threads = Math.min(availableParallelism(), MOST_THREADS, Math.ceil(inputs.length / FILES_PER_THREAD));
  const file = join(packageRoot, 'dist/runner/validate/worker.js');
  const workers = Array.from({ length: threads - 1 }, () => new Worker(file, { workerData: settings }));
  const through =
    (worker: Worker) =>
    async (batch: Input[]): Promise<FileReport[]> => {
      worker.postMessage(batch);
      return ((await once(worker, 'message')) as [FileReport[]])[0];
    };
  try {
    await Promise.all([
      drain((batch) => nextTurn().then(() => judgeFiles(batch, settings))),
      ...workers.map((worker) => drain(through(worker))),
    ]);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return batches.flat();
}

/** Judges payload files, or the examples inside specifications. */
export async function validate({ paths, onProgress, ...options }: ValidateOptions): Promise<Validation> {
  const { schemas, engine, examples, maxNodes, maxBytes = DEFAULT_MAX_BYTES } = options;
  if (schemas !== undefined && !isFolder(schemas)) throw new InputError(`--schemas ${schemas} is not a folder.`);
  if (engine) requireEngine(engine);
  if (paths.every((path) => path !== '-' && !existsSync(path)))
    throw new InputError(`There is no file or folder ${paths.join(' or ')}.`);

  const scratch = paths.includes('-') ? mkdtempSync(join(tmpdir(), 'plumbline-input-')) : undefined;
  try {
    const file = scratch && join(scratch, 'input');
    if (file) await pipeline(process.stdin, createWriteStream(file));
    const inputs = [...new Set(paths)].flatMap((path) => (path === '-' ? [{ path, file }] : inputsOf(path, examples)));
    const settings = { schemas: schemas && resolve(schemas), engine, examples, maxBytes, maxNodes };
    return { format: 1, files: await judgeAll(inputs, settings, onProgress) };
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
}
