/** Tells the form of a specification by its content, and reads it. */
import { InputError } from '../errors.js';
import { refuseLines, withinPatience } from '../limits/prose.js';
import { decodeText } from '../text.js';
import { readDocx } from './docx.js';
import { htmlPassages, isHtml } from './html.js';
import { markdownPassages } from './markdown.js';
import type { Specification } from './model.js';

const UNREADABLE = [
  ['%PDF-', 'a PDF file'],
  ['{\\rtf', 'an RTF file'],
  ['\xD0\xCF\x11\xE0', 'an old or password-protected Word file'],
] as const;
const ADVICE = 'Save the specification as .docx, HTML, Markdown or plain text.';

function decode(content: Uint8Array, path: string): string {
  try {
    return decodeText(content, path);
  } catch {
    // Unless it streams, some versions of Node read windows-1252 as Latin-1 and lose the curly quotes.
    return new TextDecoder('windows-1252').decode(content, { stream: true });
  }
}

async function read(content: Uint8Array, path: string, maxNodes?: number): Promise<Specification> {
  const start = Buffer.from(content.subarray(0, 8)).toString('latin1');
  if (start.startsWith('PK\x03\x04')) return readDocx(content, path, maxNodes);
  const form = UNREADABLE.find(([signature]) => start.startsWith(signature))?.[1];
  if (form) throw new InputError(`${path} is ${form}. ${ADVICE}`);
  const text = decode(content, path).replace(/\r\n?/g, '\n');
  if (text.includes('\0')) throw new InputError(`${path} is not text. ${ADVICE}`);
  for (let at = 0, count = 1; (at = text.indexOf('\n', at) + 1) > 0; count++) refuseLines(count, maxNodes);
  return { text, passages: withinPatience(() => (isHtml(text) ? htmlPassages(text) : markdownPassages(text))) };
}

export async function readSpecification(content: Uint8Array, path: string, maxNodes?: number): Promise<Specification> {
  const specification = await read(content, path, maxNodes);
  // Layout characters belong to the page, not to the example.
  for (const line of specification.passages.flatMap(({ lines }) => lines))
    line.text = line.text.replaceAll('\u00A0', ' ').replace(/[\u00AD\u200B\f]/g, '');
  return specification;
}
