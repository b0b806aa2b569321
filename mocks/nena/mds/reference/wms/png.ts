/**
 * Writes a canvas as a PNG. A map is mostly flat colour, which packs well with no row filters and light compression.
 * That takes a third of the time of the canvas's own encoder, or of pngjs.
 */
import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';
import type { Canvas } from '@napi-rs/canvas';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
/** Eight bits a sample, red, green, blue and alpha, and no interlacing. */
const RGBA = Buffer.from([8, 6, 0, 0, 0]);
const PACKING = { level: 3, chunkSize: 256 * 1024 };
const STRIP_ROWS = 64;

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...content: Buffer[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...content]);
  return Buffer.concat([uint32(body.length - type.length), body, uint32(crc32(body))]);
}

export async function encodePng(canvas: Canvas): Promise<Buffer> {
  const { width, height } = canvas;
  const [pen, stride] = [canvas.getContext('2d'), 4 * width];
  const rows = Buffer.alloc((stride + 1) * height); // Each starts with 0, for no filter.
  for (let top = 0; top < height; top += STRIP_ROWS) {
    const count = Math.min(STRIP_ROWS, height - top);
    const { data } = pen.getImageData(0, top, width, count);
    for (let row = 0; row < count; row++)
      rows.set(data.subarray(row * stride, (row + 1) * stride), (top + row) * (stride + 1) + 1);
  }
  const packed = await promisify(deflate)(rows, PACKING);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', uint32(width), uint32(height), RGBA),
    chunk('IDAT', packed),
    chunk('IEND'),
  ]);
}
