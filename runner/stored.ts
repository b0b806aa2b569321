import { InputError } from '../formats/errors.js';
import { readUserFile } from '../formats/files.js';
import { parseJson } from '../formats/json.js';
import { decodeText, lineAt } from '../formats/text.js';

const FORMAT = 1;

/** Reads one of our own JSON files, which a user may have edited or kept from another release. */
export function readStored<T extends object>(file: string, what: string, fits: (value: Partial<T>) => boolean): T {
  const text = decodeText(readUserFile(file, what), file);
  const parsed = parseJson(text, { disallowComments: true });
  if ('problem' in parsed)
    throw new InputError(`${file}:${lineAt(text, parsed.problem.offset)}: ${parsed.problem.message}.`);
  const value = (JSON.parse(text) ?? {}) as Partial<T> & { format?: unknown };
  if (typeof value.format === 'number' && value.format > FORMAT) {
    throw new InputError(`${file} has format ${value.format}, but this Plumbline reads ${FORMAT}. Upgrade Plumbline.`);
  }
  if (value.format !== FORMAT || !fits(value))
    throw new InputError(`${file} is not a Plumbline ${what} of format ${FORMAT}.`);
  return value as T;
}

export function storedText(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
