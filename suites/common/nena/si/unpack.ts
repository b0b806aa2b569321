/** The text does not say how packages share a reply or how a coding shows, so a body is taken apart by what it is. */
import { createReadStream, createWriteStream, readFileSync, rmSync, statSync } from 'node:fs';
import { pipeline as connect, type Transform } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';
import { multipartParts } from '../../../../formats/containers/multipart.js';
import type { Part } from '../../../../formats/containers/part.js';
import { zipParts } from '../../../../formats/containers/zip.js';
import { codeOf, InputError, messageOf } from '../../../../formats/errors.js';
import { isObject } from '../../../../formats/values.js';
import { fail, jsonExcess, Untested, untested, Violation, type Context, type Reply } from '../../../harness/index.js';
import { parseKeepingIds } from './model.js';

export interface Package {
  file: string;
  /** What the reply calls it, if anything. */
  name: string;
}

export interface Unpacked {
  reply: Reply;
  /** The SQLite files, in the order in which they came. Whatever else there is, such as a manifest, is left out. */
  packages: Package[];
  /** The codings that were undone, at any depth. */
  codings: string[];
  /** The outermost, if the body is not a bare package. */
  container?: 'zip' | 'multipart' | 'json';
  /** The body, if it is JSON. */
  json?: unknown;
  /** The first name in a zip that would lead a consumer out of the folder that it unpacks into. */
  escapingName?: string;
}

interface Item extends Package {
  header(name: string): string | undefined;
}

export const DECODABLE = ['gzip', 'deflate', 'br'];
const MOST_PARTS = 100_000;
const MOST_DEPTH = 6;
/** How SQLite, zip and gzip begin, in base64. */
const BASE64_START = /^(?:data:[^,]*,)?(?=U1FMaXRl|UEsDB|H4sI)/;

/** Archives that the text allows as much as any other, by how they begin in hexadecimal. */
const UNREAD_ARCHIVES = {
  tar: /^.{514}7573746172/,
  '7z': /^377abcaf271c/,
  xz: /^fd377a585a00/,
  bzip2: /^425a683.314159/,
  zstd: /^28b52ffd/,
};

export const plainCoding = (name: string): string => name.trim().toLowerCase().replace(/^x-/, '');

const startOf = (file: string): Promise<Buffer> => buffer(createReadStream(file, { end: 511 }));

function isZlib(start: Buffer): boolean {
  return start.length > 2 && (start.readUInt8(0) & 0x8f) === 8 && start.readUInt16BE(0) % 31 === 0;
}

function decoderFor(coding: string, start: Buffer): Transform {
  if (coding === 'gzip') return createGunzip();
  if (coding === 'br') return createBrotliDecompress();
  if (coding === 'deflate') return isZlib(start) ? createInflate() : createInflateRaw();
  throw new InputError(`it has the coding "${coding}", which was not asked for`);
}

function* base64Parts(value: unknown, name = '', depth = 0): Generator<Part> {
  if (typeof value === 'string' && BASE64_START.test(value)) {
    const bytes = Buffer.from(value.replace(BASE64_START, ''), 'base64');
    yield { name, headers: new Map(), content: () => [bytes] };
  }
  if (typeof value !== 'object' || value === null || depth > MOST_DEPTH) return;
  const own = isObject(value) ? (value.transactionId ?? value.id ?? value.name) : undefined;
  const label = typeof own === 'string' || typeof own === 'number' ? String(own) : undefined;
  for (const [key, member] of Object.entries(value)) {
    yield* base64Parts(member, label ?? (Array.isArray(value) ? name : `${name} ${key}`), depth + 1);
  }
}

class Unpacker {
  readonly result: Unpacked;
  private readonly context: Context;
  private readonly asked: string;
  private bytes = 0;
  private parts = 0;

  constructor(context: Context, reply: Reply, asked: string) {
    this.context = context;
    this.asked = asked;
    this.result = { reply, packages: [], codings: [] };
  }

  async open(item: Item, depth = 0): Promise<void> {
    const declared = `${item.header('content-encoding') ?? ''},${item.header('transfer-encoding') ?? ''}`;
    const codings = declared.split(',').map(plainCoding);
    let { file } = item;
    for (const coding of codings.reverse()) {
      if (!['', 'chunked', 'identity'].includes(coding)) file = await this.decode(file, coding);
    }
    await this.examine({ ...item, file }, depth);
  }

  private async examine(item: Item, depth: number): Promise<void> {
    if (depth > MOST_DEPTH) throw new InputError(`it is nested more than ${MOST_DEPTH} deep`);
    const { file, name } = item;
    const start = await startOf(file);
    const text = start.toString('latin1');
    if (text.startsWith('SQLite format 3\0')) return void this.result.packages.push({ file, name });
    const decoded = async (coding: string): Promise<Item> => ({ ...item, file: await this.decode(file, coding) });
    if (text.startsWith('\x1f\x8b')) return this.examine(await decoded('gzip'), depth + 1);
    if (['PK\x03\x04', 'PK\x05\x06'].includes(text.slice(0, 4))) return this.split(item, 'zip', zipParts(file), depth);

    const [archive] = Object.entries(UNREAD_ARCHIVES).find(([, form]) => form.test(start.toString('hex'))) ?? [];
    if (archive) untested(`the reply is packed as ${archive}, and we can open only zip, multipart and JSON`);

    // These codings have no sure signature, so they are only tried.
    const guess = isZlib(start) ? 'deflate' : ['deflate', 'br'].find((each) => each === this.asked);
    const guessed = guess && start.length > 0 ? await decoded(guess).catch(unlessViolation) : undefined;
    if (guessed) return this.examine(guessed, depth + 1);

    const type = /^multipart\/.*boundary=(?:"([^"]+)"|([^;\s]+))/i.exec(item.header('content-type') ?? '');
    const boundary = type?.[1] ?? type?.[2] ?? /^--(\S+)\r\n/.exec(text)?.[1];
    if (boundary) return this.split(item, 'multipart', multipartParts(file, boundary), depth);
    if (/^\s*[[{"]/.test(start.toString()) || text.startsWith('\xef\xbb\xbf')) await this.readJson(item, depth);
  }

  private async readJson(item: Item, depth: number): Promise<void> {
    const { maxResponseBytes } = this.context.target;
    if (statSync(item.file).size > maxResponseBytes) {
      throw new InputError(`its JSON is larger than ${maxResponseBytes} bytes (the setting maxResponseBytes)`);
    }
    const bytes = readFileSync(item.file);
    const excess = jsonExcess(bytes, maxResponseBytes);
    if (excess) throw new InputError(`its JSON ${excess}`);
    const text = bytes.toString().replace(/^\uFEFF/, '');
    let json: unknown;
    try {
      json = parseKeepingIds(text);
    } catch {
      return;
    }
    if (!this.result.container) this.result.json = json;
    await this.split(item, 'json', base64Parts(json), depth);
  }

  private async split(
    whole: Item,
    kind: Unpacked['container'],
    parts: AsyncIterable<Part> | Iterable<Part>,
    depth: number,
  ): Promise<void> {
    this.result.container ??= kind;
    for await (const part of parts) {
      if (++this.parts > MOST_PARTS) throw new InputError(`it has more than ${MOST_PARTS} parts`);
      if (kind === 'zip' && part.name.split(/[/\\]/).includes('..')) this.result.escapingName ??= part.name;
      const said = [...part.headers].find(([header]) => /transaction.?id/.test(header))?.[1];
      const name = `${whole.name} ${said ?? part.name}`.trim();
      const file = await this.save(part.content());
      await this.open({ file, name, header: (header) => part.headers.get(header) }, depth + 1);
    }
    rmSync(whole.file);
  }

  private async decode(file: string, coding: string): Promise<string> {
    const decoder = decoderFor(coding, await startOf(file));
    // An error in either stream comes out of the decoder, where it is read.
    const decoded = await this.save(connect(createReadStream(file), decoder, () => undefined));
    if (statSync(decoded).size === 0 && coding !== 'gzip') throw new InputError(`its ${coding} coding holds nothing`);
    this.result.codings.push(coding);
    rmSync(file);
    return decoded;
  }

  private async save(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<string> {
    const file = this.context.scratchFile(`${this.context.unique()}.part`);
    await pipeline(this.counted(chunks), createWriteStream(file));
    return file;
  }

  private async *counted(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
    const { maxDownloadBytes } = this.context.target;
    for await (const chunk of chunks) {
      if ((this.bytes += chunk.length) > maxDownloadBytes) break;
      yield chunk;
    }
    if (this.bytes > maxDownloadBytes) {
      fail(`the body unpacks to more than ${maxDownloadBytes} bytes (the setting maxDownloadBytes)`, this.result.reply);
    }
  }
}

function unlessViolation(error: unknown): undefined {
  if (error instanceof Violation) throw error;
  return undefined;
}

/** Takes a download apart, and uses up its file. `asked` is the coding that the request named. */
export async function unpack(
  context: Context,
  { reply, file }: { reply: Reply; file: string },
  asked = '',
): Promise<Unpacked> {
  const unpacker = new Unpacker(context, reply, plainCoding(asked));
  try {
    await unpacker.open({ file, name: '', header: (name) => reply.header(name) });
    return unpacker.result;
  } catch (error) {
    if (error instanceof Violation || error instanceof Untested) throw error;
    if (codeOf(error) === 'ENOSPC') throw new InputError('there is no room on our disk to unpack the download');
    return fail(`the body cannot be unpacked: ${messageOf(error)}`, reply);
  }
}
