import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../errors.js';
import type { Part } from './part.js';

const MOST_HEADER_BYTES = 16 * 1024;
const LINE_END = '\r\n';

/** Where each occurrence begins. The file is read as if a line end came before it. */
async function* offsetsOf(file: string, delimiter: Buffer): AsyncGenerator<number> {
  let window = Buffer.from(LINE_END);
  let base = -window.length;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    window = Buffer.concat([window, chunk]);
    for (let at = window.indexOf(delimiter); at >= 0; at = window.indexOf(delimiter, at + 1)) yield base + at;
    const dropped = Math.max(0, window.length - delimiter.length + 1);
    window = window.subarray(dropped);
    base += dropped;
  }
}

async function* bytesOf(file: string, start: number, end: number): AsyncGenerator<Buffer> {
  if (end > start) yield* createReadStream(file, { start, end: end - 1 }) as AsyncIterable<Buffer>;
}

async function* fromBase64(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pending = '';
  for await (const chunk of chunks) {
    pending += chunk.toString('latin1').replace(/\s/g, '');
    const whole = pending.length - (pending.length % 4);
    yield Buffer.from(pending.slice(0, whole), 'base64');
    pending = pending.slice(whole);
  }
  yield Buffer.from(pending, 'base64');
}

async function partBetween(file: string, start: number, end: number): Promise<Part> {
  // With the next delimiter's line end, which closes the headers of a part that has no body.
  const last = Math.min(end + LINE_END.length, start + MOST_HEADER_BYTES);
  const head = (await buffer(bytesOf(file, start, last))).toString('latin1');
  const length = head.indexOf(LINE_END.repeat(2));
  if (length < 0) throw new InputError('the headers of a part do not end');
  const headers = new Map<string, string>();
  for (const line of head
    .slice(0, length)
    .replace(/\r\n[ \t]/g, ' ')
    .split(LINE_END)) {
    const colon = line.indexOf(':');
    if (colon > 0) headers.set(line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim());
  }
  const disposition = headers.get('content-disposition') ?? '';
  const named = /filename\*?="?([^";]*)/i.exec(disposition) ?? /name="?([^";]*)/i.exec(disposition);
  const raw = (): AsyncIterable<Buffer> => bytesOf(file, start + length + 2 * LINE_END.length, end);
  return {
    name: named?.[1] ?? headers.get('content-location') ?? headers.get('content-id') ?? '',
    headers,
    content: /^base64$/i.test(headers.get('content-transfer-encoding') ?? '') ? () => fromBase64(raw()) : raw,
  };
}

/** The parts of a multipart body (RFC 2046, 5.1) that is on disk, streamed. */
export async function* multipartParts(file: string, boundary: string): AsyncGenerator<Part> {
  const delimiter = Buffer.from(`${LINE_END}--${boundary}`);
  let start: number | undefined;
  for await (const offset of offsetsOf(file, delimiter)) {
    const after = offset + delimiter.length;
    const next = (await buffer(bytesOf(file, after, after + 2))).toString('latin1');
    if (!/^(--|\s)/.test(next)) continue;
    if (start !== undefined) yield await partBetween(file, start, offset);
    if (next === '--') return;
    start = after;
  }
  throw new InputError('the multipart body has no closing boundary');
}
