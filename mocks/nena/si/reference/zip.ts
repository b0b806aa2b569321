import { Readable } from 'node:stream';
import type { Parcel } from './model.js';

/** Each file is made only when its turn comes, so an archive of any length needs little memory or disk. */
async function* archive(files: readonly Parcel[]): AsyncGenerator<Uint8Array> {
  const zip = new (await import('yazl')).ZipFile();
  const output = zip.outputStream as Readable;
  let current: Readable | undefined;
  zip.on('error', (error: Error) => output.destroy(error));
  for (const { name, content } of files) {
    zip.addReadStreamLazy(name, { compressionLevel: 1 }, (give) => {
      current = Readable.from(content, { objectMode: false }).on('error', (error) => output.destroy(error));
      give(null, current);
    });
  }
  zip.end();
  try {
    yield* output as AsyncIterable<Buffer>;
  } finally {
    current?.destroy();
  }
}

export function zipped(files: readonly Parcel[]): Parcel {
  return { name: 'transactions.zip', mediaType: 'application/zip', content: archive(files) };
}
