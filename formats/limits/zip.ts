import type { ZipFile } from 'yauzl';
import { LimitError, MOST_ZIP_ENTRIES, tooMany } from './bounds.js';

/** Opens a zip, from a path or from memory, unless it has too many entries. The caller closes it. */
export async function openZip(source: string | Buffer): Promise<ZipFile> {
  const { default: yauzl } = await import('yauzl');
  // Left undecoded, a name such as ../x is not refused. It does no harm, since no name is used as a path.
  const options = { decodeStrings: false, autoClose: false };
  const zip = await (typeof source === 'string'
    ? yauzl.openPromise(source, options)
    : yauzl.fromBufferPromise(source, options));
  if (zip.entryCount <= MOST_ZIP_ENTRIES) return zip;
  zip.close();
  throw new LimitError(tooMany(MOST_ZIP_ENTRIES, 'zip entries', 'other'));
}
