import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { InputError, messageOf } from '../../formats/errors.js';
import { withUserPath } from '../../formats/files.js';
import { judgeContent } from '../../formats/judging/content.js';
import {
  error,
  NO_SCHEMA,
  tooMuch,
  warning,
  type Finding,
  type Judgement,
  type JudgeOptions,
  type SchemaUse,
} from '../../formats/judging/finding.js';
import { LimitError } from '../../formats/limits/bounds.js';
import { clip, decodeText } from '../../formats/text.js';

/** One entry of `files` in the JSON output: a file, or with `--examples` one example. */
export interface FileReport {
  path: string;
  kind: string;
  valid: boolean;
  schema: SchemaUse;
  /** Where an example starts. */
  line?: number;
  /** The heading and paragraph of an example in a .docx. */
  place?: string;
  findings: (Finding & { excerpt?: string })[];
}

export interface Input {
  /** As the user would write it. */
  path: string;
  /** Where the bytes are, for standard input. */
  file?: string;
  /** It was met in a folder, so it need not be meant for us. */
  incidental?: boolean;
}

export interface Settings extends Pick<JudgeOptions, 'schemas' | 'engine' | 'maxNodes'> {
  examples?: boolean;
  maxBytes: number;
}

const SQLITE = 'SQLite format 3';
const MOST_FINDINGS = 500;
const EXCERPT_LENGTH = 160;

/** A GeoPackage is read in place, so it has no size limit. */
function contentOf(file: string, { maxBytes }: Settings): Buffer | 'geopackage' {
  const handle = openSync(file, 'r');
  try {
    const { size } = fstatSync(handle);
    const start = Buffer.alloc(SQLITE.length);
    const content = size <= maxBytes && size < 1024 * 1024 ? readFileSync(handle) : undefined;
    if (!content) readSync(handle, start, 0, start.length, 0);
    if ((content ?? start).toString('latin1', 0, SQLITE.length) === SQLITE) return 'geopackage';
    if (size > maxBytes)
      throw new InputError(`The file has ${size} bytes, over the limit of ${maxBytes} (--max-bytes).`);
    return content ?? readFileSync(handle);
  } finally {
    closeSync(handle);
  }
}

function linesOf(content: Buffer | string, most?: number): string[] {
  let text: string;
  try {
    text = typeof content === 'string' ? content : decodeText(content, '');
  } catch {
    text = new TextDecoder('windows-1252').decode(content as Buffer); // Only to show the line.
  }
  return text.split(/\r\n?|\n/, most);
}

function reportOf(
  { path, incidental }: Input,
  { findings: all, ...judgement }: Judgement,
  lines: (last: number) => string[],
): FileReport {
  const softened = all.map((each): Finding =>
    incidental && each.rule === 'unknown-kind' ? { ...each, level: 'warning' } : each,
  );
  const valid = softened.every(({ level }) => level !== 'error');
  const shown = softened.sort((a, b) => Number(a.level > b.level) - Number(a.level < b.level)).slice(0, MOST_FINDINGS);
  const last = Math.max(0, ...shown.map(({ line }) => line));
  const source = last > 0 ? lines(last) : [];
  const findings = shown
    .sort((a, b) => a.line - b.line)
    .map((each) => ({ ...each, excerpt: clip(source[each.line - 1]?.trim() ?? '', EXCERPT_LENGTH) || undefined }));
  if (all.length > shown.length)
    findings.push({
      ...warning('more-findings', 0, `${all.length - shown.length} more findings are not shown.`),
      excerpt: undefined,
    });
  return { path, ...judgement, valid, findings };
}

async function judge(input: Input, settings: Settings): Promise<FileReport[]> {
  const { path, file = path } = input;
  const content = withUserPath('read it', () => contentOf(file, settings));
  if (content === 'geopackage')
    return [reportOf(input, (await import('../../formats/judging/geopackage.js')).judgeGeoPackage(file), () => [])];
  const options = { schemas: settings.schemas, engine: settings.engine, maxNodes: settings.maxNodes };
  if (!settings.examples) {
    const judgement = await judgeContent(content, { ...options, path: input.file ? undefined : path });
    return [reportOf(input, judgement, (last) => linesOf(content, last))];
  }
  const { examples, text } = await (
    await import('../../formats/examples/index.js')
  ).judgeExamples(content, { ...options, path });
  const lines = linesOf(text);
  const none = {
    kind: 'specification',
    schema: NO_SCHEMA,
    findings: [warning('no-examples', 0, 'No example was found in it.')],
  };
  return (examples.length > 0 ? examples : [none]).map((example) => reportOf(input, example, () => lines));
}

/** Never rejects, so that one file cannot stop the rest. */
async function judgeFile(input: Input, settings: Settings): Promise<FileReport[]> {
  try {
    return await judge(input, settings);
  } catch (cause) {
    if (cause instanceof LimitError) return [reportOf(input, tooMuch('unknown', cause.excess), () => [])];
    const finding =
      cause instanceof InputError
        ? error('unreadable', 0, cause.message)
        : error('internal-error', 0, messageOf(cause), 'This is a bug in Plumbline.');
    return [reportOf(input, { kind: 'unknown', schema: NO_SCHEMA, findings: [finding] }, () => [])];
  }
}

export async function judgeFiles(inputs: readonly Input[], settings: Settings): Promise<FileReport[]> {
  const reports: FileReport[] = [];
  for (const input of inputs) reports.push(...(await judgeFile(input, settings)));
  return reports;
}
