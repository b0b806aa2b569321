import { dirname, resolve } from 'node:path';
import { findNodeAtLocation, getNodeValue } from 'jsonc-parser';
import { InputError } from '../../formats/errors.js';
import { readUserFile } from '../../formats/files.js';
import { offsetAt, parseJson, repeatedKeys, type KeyPath } from '../../formats/json.js';
import { decodeText, lineAt } from '../../formats/text.js';
import type { Target, Timeouts } from '../../suites/harness/target.js';
import type { Product } from '../product.js';
import { checkConfig } from './schema.js';

/** An entry of `targets` as the user writes it. */
export type TargetSettings = Partial<Omit<Target, 'timeouts' | 'controlFile'>> & { timeouts?: Partial<Timeouts> };

export interface Config {
  statement?: Product;
  targets: Record<string, TargetSettings | undefined>;
}

const FORMAT = 1;

type Complain = (offset: number, message: string) => never;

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
  const parsed = parseJson(text, { allowTrailingComma: true });
  if ('problem' in parsed) return complain(parsed.problem.offset, `${parsed.problem.message}.`);
  const { tree } = parsed;
  for (const { offset, message } of repeatedKeys(tree)) complain(offset, `${message}.`);

  const offsetOf = (path: KeyPath): number => offsetAt(tree, path);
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
