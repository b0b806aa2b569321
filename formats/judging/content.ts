import { InputError } from '../errors.js';
import { decodeText } from '../text.js';
import { error, NO_SCHEMA, unknownKind, type Judgement, type JudgeOptions } from './finding.js';
import { judgeXml } from './xml.js';

const SNIFFED_BYTES = 4096;
const YAML_DOCUMENT = /^["']?(openapi|swagger|components|paths)["']?\s*:/m;

/** The start as ASCII, whatever the encoding and byte-order mark. */
function startOf(content: Uint8Array | string): string {
  const start =
    typeof content === 'string'
      ? content.slice(0, SNIFFED_BYTES)
      : Buffer.from(content.subarray(0, SNIFFED_BYTES)).toString('latin1');
  return start
    .replaceAll('\0', '')
    .replace(/^(\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF|\uFEFF)/, '')
    .trimStart();
}

function textOf(content: Uint8Array | string): string | Judgement {
  try {
    return typeof content === 'string' ? content : decodeText(content, '');
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    const line = Number(/^:(\d+)/.exec(cause.message)?.[1] ?? 1);
    const finding = error(
      'encoding',
      line,
      'This line is not UTF-8, which JSON (RFC 8259, 8.1) and YAML need.',
      'Save the file as UTF-8.',
    );
    return { kind: 'unknown', schema: NO_SCHEMA, findings: [finding] };
  }
}

/** Judges XML, JSON or YAML, telling them apart by content. */
export async function judgeContent(content: Uint8Array | string, options: JudgeOptions): Promise<Judgement> {
  const start = startOf(content);
  if (start.startsWith('<')) return judgeXml(content, options);
  if (start === '') return unknownKind('The file is empty.');
  if (start.startsWith('PK\x03\x04'))
    return unknownKind(
      'This is a zip archive.',
      'Unpack an exchange set first. For a .docx specification, use --examples.',
    );
  const isJson = /^([[{]|\/[/*])/.test(start);
  if (!isJson && !YAML_DOCUMENT.test(start)) {
    return unknownKind(
      'This is not XML, JSON, OpenAPI or a GeoPackage.',
      'For the examples inside a specification, use --examples.',
    );
  }
  const text = textOf(content);
  if (typeof text !== 'string') return text;
  if (isJson) return (await import('./json.js')).judgeJson(text, options);
  return (await import('./openapi.js')).judgeOpenApi(text, options);
}
