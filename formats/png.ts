import { inflateSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { InputError, messageOf } from './errors.js';

/** Four bytes for each pixel (red, green, blue, alpha), row by row from the top. */
export interface Raster {
  width: number;
  height: number;
  data: Buffer;
}

export class PngError extends InputError {
  override name = 'PngError';
}

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
/** A chunk's length, type and checksum. */
const FRAME = 12;
const HEADER_END = SIGNATURE.length + FRAME + 13;
const MOST_PIXELS = 4096 * 4096;
/** Four channels of 16 bits, and a filter byte for each row of each interlacing pass. */
const MOST_BYTES_PER_PIXEL = 10;

/** Reads only the header. */
export function pngSize(bytes: Buffer): [width: number, height: number] {
  if (!bytes.subarray(0, SIGNATURE.length).equals(SIGNATURE)) throw new PngError('it lacks the PNG signature');
  if (bytes.length < HEADER_END || bytes.toString('latin1', 12, 16) !== 'IHDR') throw new PngError('it has no header');
  return [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
}

/** The compressed pixels, and where the file ends. */
function contentOf(bytes: Buffer): { compressed: Buffer; end: number } {
  const pieces: Buffer[] = [];
  for (let start = HEADER_END; start + FRAME <= bytes.length;) {
    const type = bytes.toString('latin1', start + 4, start + 8);
    const end = start + FRAME + bytes.readUInt32BE(start);
    if (type === 'IHDR') throw new PngError('it has two headers');
    if (type === 'IDAT') pieces.push(bytes.subarray(start + 8, end - 4));
    if (type === 'IEND') return { compressed: Buffer.concat(pieces), end };
    start = end;
  }
  throw new PngError('it is cut short');
}

/** Decodes any colour type and depth. Memory use is bounded by the size in the header, which is bounded too. */
export function decodePng(bytes: Buffer): Raster {
  const [width, height] = pngSize(bytes);
  if (width * height === 0 || width * height > MOST_PIXELS)
    throw new PngError(`it claims ${width} by ${height} pixels`);
  const { compressed, end } = contentOf(bytes);
  try {
    // The decoder sets no limit of its own when it inflates an interlaced image, and pads one that lacks rows.
    const { length } = inflateSync(compressed, { maxOutputLength: width * height * MOST_BYTES_PER_PIXEL });
    const channels = [1, 0, 3, 1, 2, 0, 4][bytes.readUInt8(25)] ?? 0;
    if (length < height * (1 + Math.floor((width * channels * bytes.readUInt8(24)) / 8)))
      throw new Error('rows are missing');
    return { width, height, data: PNG.sync.read(bytes.subarray(0, end)).data };
  } catch (error) {
    const reason = error instanceof RangeError ? 'there is more data than its size allows' : messageOf(error);
    throw new PngError(`its pixels cannot be read: ${reason}`);
  }
}
