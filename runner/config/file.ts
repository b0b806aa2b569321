import { dirname, resolve } from 'node:path';
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { InputError } from '../../formats/errors.js';
import { readUserFile } from '../../formats/files.js';
import { decodeText, lineAt } from '../../formats/text.js';
import type { Target, Timeouts } from '../../suites/harness/target.js';
import { checkConfig, type KeyPath } from './schema.js';

/** An entry of `targets` as the user writes it. */
export type TargetSettings = Partial<Omit<Target, 'timeouts' | 'controlFile'>> & { timeouts?: Partial<Timeouts> };

export interface Config {
  targets: Record<string, TargetSettings | undefined>;
}

const FORMAT = 1;

type Complain = (offset: number, message: string) => never;

function syntaxHint(text: string, { error, offset }: ParseError): string {
  const line = text.slice(offset).split(/[\r\n]/, 1)[0] ?? '';
  if (/[\u2018\u2019\u201C\u201D]/.test(line)) return 'curly quotes are not JSON; use straight double quotes';
  if (line.startsWith("'")) return 'JSON strings need double quotes';
  if (line.startsWith('\u00A0')) return 'a no-break space is not JSON; use an ordinary space';
  const problem = printParseErrorCode(error)
    .replace(/(?<=.)(?=[A-Z])/g, ' ')
    .toLowerCase();
  return problem === 'invalid escape character' ? `${problem}; write each backslash twice` : problem;
}

/** A repeated key would silently lose its first value. */
function refuseRepeatedKeys(node: Node, complain: Complain): void {
  const seen = new Set<unknown>();
  for (const child of node.children ?? []) {
    const key: unknown = child.type === 'property' ? child.children?.[0]?.value : child;
    if (seen.has(key)) complain(child.offset, `the key "${String(key)}" appears twice.`);
    seen.add(key);
    refuseRepeatedKeys(child, complain);
  }
}

/** Replaces `${NAME}` in every string below `value`. `$${` stands for a literal `${`. */
function expand(value: unknown, path: KeyPath, unset: (path: KeyPath, name: string) => string): unknown {
  if (typeof value === 'string') {
    return value.replace(/\$\$\{|\$\{(\w+)\}/g, (_, name?: string) =>
      name === undefined ? '${' : (process.env[name] ?? unset(path, name)),
    );
  }
  if (Array.isArray(value)) return value.map((item, index) => expand(item, [...path, index], unset));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, expand(item, [...path, key], unset)]));
}

/**
 * Reads a configuration file. Each mistake is reported with its line and key. An unset variable is a mistake only in
 * the entries of `wanted` suites, so that one file can serve jobs that hold different secrets.
 */
export function readConfig(file: string, wanted?: readonly string[]): Config {
  const text = decodeText(readUserFile(file, 'configuration'), file);
  const complain: Complain = (offset, message) => {
    throw new InputError(`${file}:${lineAt(text, offset)}: ${message}`);
  };
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) complain(errors[0].offset, `${syntaxHint(text, errors[0])}.`);
  if (!tree) return complain(0, 'the file is empty.');
  refuseRepeatedKeys(tree, complain);

  const offsetOf = (path: KeyPath): number =>
    findNodeAtLocation(tree, path)?.offset ?? (path.length > 0 ? offsetOf(path.slice(0, -1)) : 0);
  const format: unknown = findNodeAtLocation(tree, ['format'])?.value;
  if (typeof format === 'number' && format > FORMAT) {
    complain(
      offsetOf(['format']),
      `format ${format} is newer than this Plumbline reads (${FORMAT}). Upgrade Plumbline.`,
    );
  }

  const config = expand(getNodeValue(tree), [], (path, name) =>
    path[0] === 'targets' && wanted?.includes(String(path[1])) === false
      ? `\${${name}}`
      : complain(offsetOf(path), `${path.join('.')} needs the environment variable ${name}, which is not set.`),
  );
  const mistakes = checkConfig(config, (path) => resolve(dirname(file), path));
  if (mistakes.length > 0) {
    throw new InputError(
      mistakes.map(({ path, message }) => `${file}:${lineAt(text, offsetOf(path))}: ${message}`).join('\n'),
    );
  }
  return config as Config;
}
