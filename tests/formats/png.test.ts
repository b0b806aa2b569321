import { crc32, deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodePng } from '../../formats/png.js';

function chunk(type: string, data: Buffer) {
  const frame = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  frame.writeUInt32BE(data.length);
  frame.writeUInt32BE(crc32(frame.subarray(4, -4)), frame.length - 4);
  return frame;
}

function png(header: number[], rows: number[] | Buffer, ...others: Buffer[]) {
  const [width = 0, height = 0, depth = 8, colourType = 0, interlace = 0] = header;
  const fields = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colourType, 0, 0, interlace]);
  fields.writeUInt32BE(width);
  fields.writeUInt32BE(height, 4);
  const pixels = chunk('IDAT', deflateSync(Buffer.from(rows)));
  const signature = Buffer.from('89504e470d0a1a0a', 'hex');
  return Buffer.concat([signature, chunk('IHDR', fields), ...others, pixels, chunk('IEND', Buffer.alloc(0))]);
}

const palette = [chunk('PLTE', Buffer.from([0, 0, 0, 9, 8, 7])), chunk('tRNS', Buffer.from([0]))];

test.each([
  ['a palette of one bit', png([2, 1, 1, 3], [0, 0b01000000], ...palette), [0, 0, 0, 0, 9, 8, 7, 255]],
  ['grey', png([1, 1, 8, 0], [0, 77]), [77, 77, 77, 255]],
  ['grey and alpha', png([1, 1, 8, 4], [0, 77, 5]), [77, 77, 77, 5]],
  ['16 bits', png([1, 1, 16, 2], [0, 255, 255, 0, 0, 1, 1]), [255, 0, 1, 255]],
  ['interlacing', png([2, 1, 8, 0, 1], [0, 1, 0, 2]), [1, 1, 1, 255, 2, 2, 2, 255]],
  ['bytes after its end', Buffer.concat([png([1, 1], [0, 3]), Buffer.from('\n')]), [3, 3, 3, 255]],
  ['colour and alpha', png([1, 1, 8, 6], [0, 1, 2, 3, 4]), [1, 2, 3, 4]],
])('a PNG with %s is read', (_, bytes, pixels) => {
  expect([...decodePng(bytes).data]).toEqual(pixels);
});

test.each([
  [/signature/, Buffer.from('<html></html>')],
  [/cut short/, png([1, 1], [0, 3]).subarray(0, -13)],
  [/claims 60000 by 60000/, png([60_000, 60_000], [0])],
  [/more data than its size allows/, png([8, 8, 8, 0, 1], Buffer.alloc(1_000_000))],
  [/rows are missing/, png([8, 8], [0, 1, 2])],
  [/two headers/, png([1, 1], [0, 3], chunk('IHDR', Buffer.alloc(13, 1)))],
])('a bad PNG is refused with %s', (reason, bytes) => {
  expect(() => decodePng(bytes)).toThrow(reason);
});
