import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../../../formats/errors.js';
import { readUserFile } from '../../../../formats/files.js';
import { decodeText } from '../../../../formats/text.js';

const LINE_END = /\r\n?|\n/;

function* chunksOf(path: string): Generator<Buffer> {
  const descriptor = openSync(path, 'r');
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(64 * 1024);
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** The first 64 KiB of a file, or all of a smaller one. */
export function startOf(path: string): Buffer {
  const [start = Buffer.alloc(0)] = chunksOf(path);
  return start;
}

/** Lines with one character for each byte, so that a chunk may end inside a UTF-8 sequence. */
function* undecodedLines(path: string): Generator<string> {
  let unfinished = '';
  let afterReturn = false;
  for (const chunk of chunksOf(path)) {
    const text: string = chunk.toString('latin1', afterReturn && chunk[0] === 0x0a ? 1 : 0);
    afterReturn = text.endsWith('\r');
    const lines = text.split(LINE_END);
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
  yield unfinished;
}

/** The lines of a text file. UTF-8 is streamed; UTF-16, which only desktop programs save, is read whole. */
export function* linesOf(path: string, name: string): Generator<string> {
  if (startOf(path).subarray(0, 8).includes(0)) {
    yield* decodeText(readUserFile(path), name).split(LINE_END);
    return;
  }
  let number = 0;
  for (const line of undecodedLines(path)) {
    number += 1;
    const bytes = Buffer.from(line, 'latin1');
    if (!isUtf8(bytes)) throw new InputError(`${name}:${number}: this line is not UTF-8. Save the file as UTF-8.`);
    yield bytes.toString().replace(/^\uFEFF/, '');
  }
}
