import { crc32 } from 'node:zlib';
import { InputError } from '../errors.js';
import { openZip } from '../limits/zip.js';
import type { Part } from './part.js';

/** The files of a zip, streamed, in the order of its directory. */
export async function* zipParts(file: string): AsyncGenerator<Part> {
  const zip = await openZip(file);
  try {
    for await (const entry of zip.eachEntry()) {
      const name = String(entry.fileName);
      async function* content(): AsyncGenerator<Buffer> {
        let checksum = 0;
        for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
          checksum = crc32(chunk, checksum);
          yield chunk;
        }
        if (checksum !== entry.crc32) throw new InputError(`the checksum of ${name} is wrong`);
      }
      yield { name, headers: new Map(), content };
    }
  } finally {
    zip.close();
  }
}
