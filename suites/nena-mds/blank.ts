/** Judges a map that should show nothing. */
import type { Raster } from '../../formats/png.js';
import { Blocked, fail } from '../harness/index.js';
import { backgroundOf, colourAt, differ, inkOf, over, WHITE } from './ink.js';
import type { Pixel } from './view.js';

/** The largest share of a map that a watermark may cover. */
const WATERMARK = 0.15;

function pixelsOf({ width, height }: Raster): Pixel[] {
  return Array.from({ length: width * height }, (_, index): Pixel => [index % width, Math.floor(index / width)]);
}

/** Whether pixels are spread over more than half of the width and of the height. */
function areSpread(pixels: Pixel[], { width, height }: Raster): boolean {
  const span = (axis: 0 | 1): number => {
    const values = pixels.map((pixel) => pixel[axis]);
    return Math.max(...values) - Math.min(...values);
  };
  return span(0) > width / 2 && span(1) > height / 2;
}

/**
 * A blank map is transparent or white, unless its layer is opaque. A small mark is allowed if a map of the data, of
 * the same size, has it too. Returns whether there is such a mark.
 */
export function expectBlank(image: Raster, ofData: Raster, opaque: boolean): boolean {
  const background = backgroundOf(image);
  if (!opaque && differ(over(background, WHITE), WHITE))
    fail(`the map is filled with the colour [${String(background.map(Math.round))}] (red, green, blue, alpha)`);
  const pixels = pixelsOf(image);
  const drawn = pixels.filter(inkOf(image, background));
  if (drawn.length === 0) return false;

  const complaint = `${drawn.length} of the ${pixels.length} pixels of a map of the open sea are drawn on`;
  if (drawn.length > WATERMARK * pixels.length) fail(complaint);
  if (ofData.data.equals(image.data) && areSpread(drawn, image))
    throw new Blocked(`${complaint}, and the WMS gives the same picture for a box in its data`);
  const shared = drawn.filter((pixel) => !differ(colourAt(image, pixel), colourAt(ofData, pixel)));
  if (shared.length < drawn.length / 2) fail(`${complaint}, and a map of the data has no such watermark`);
  return true;
}
