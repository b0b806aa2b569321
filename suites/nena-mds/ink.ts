/** Tells what is drawn from what is not, by comparing images, so that no colour is assumed. */
import type { Raster } from '../../formats/png.js';
import type { Pixel } from './view.js';

/** Red, green and blue, each already multiplied by the alpha that follows them. */
export type Colour = number[];
export type Ink = (pixel: Pixel) => boolean;

export const WHITE: Colour = [255, 255, 255, 255];

/** Out of 255. Reducing an image to a palette may move a colour this far. */
const NOISE = 10;

export function colourAt({ width, data }: Raster, [x, y]: Pixel): Colour {
  const start = 4 * (Math.floor(y) * width + Math.floor(x));
  const alpha = data[start + 3] ?? 0;
  const channel = (offset: number): number => ((data[start + offset] ?? 0) * alpha) / 255;
  return [channel(0), channel(1), channel(2), alpha];
}

export const contrast = (one: Colour, other: Colour): number =>
  one.reduce((most, value, index) => Math.max(most, Math.abs(value - (other[index] ?? 0))), 0);

export const differ = (one: Colour, other: Colour): boolean => contrast(one, other) > NOISE;

export function over(top: Colour, bottom: Colour): Colour {
  return top.map((value, index) => value + (bottom[index] ?? 0) * (1 - (top[3] ?? 0) / 255));
}

export function pixelsAround([x, y]: Pixel, reach: number): Pixel[] {
  const steps = Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
  return steps.flatMap((down) => steps.map((right): Pixel => [x + right, y + down]));
}

/** The commonest colour of a sample, which a watermark does not sway. */
export function backgroundOf(image: Raster): Colour {
  const counts = new Map<string, number>();
  for (const [x, y] of pixelsAround([4.5, 4.5], 4)) {
    const key = colourAt(image, [(x / 9) * image.width, (y / 9) * image.height]).join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  const [commonest = ''] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  return commonest.split(',').map(Number);
}

/** Where an image differs from another of its size, or from one colour. */
export function inkOf(image: Raster, without: Raster | Colour): Ink {
  return (pixel) =>
    pixel[0] >= 0 &&
    pixel[1] >= 0 &&
    pixel[0] < image.width &&
    pixel[1] < image.height &&
    differ(colourAt(image, pixel), Array.isArray(without) ? without : colourAt(without, pixel));
}

export const inkNear = (ink: Ink, pixel: Pixel, reach: number): boolean => pixelsAround(pixel, reach).some(ink);

/** Whether the image holds anything that `without` does not. */
export function hasInk(image: Raster, without: Raster | Colour): boolean {
  if (!Array.isArray(without) && image.data.equals(without.data)) return false;
  const ink = inkOf(image, without);
  for (let y = 0; y < image.height; y++) for (let x = y % 2; x < image.width; x += 2) if (ink([x, y])) return true;
  return false;
}
