import { lengthToDegrees } from '@turf/helpers';
import type { Position } from 'geojson';
import type { Geometry } from '../../../../../formats/geopackage/model.js';
import type { MapRequest } from './requests.js';

export type Pixel = [x: number, y: number];

const METRES_PER_DEGREE = 1 / lengthToDegrees(1, 'meters');

/** Degrees to pixels. Each axis has its own scale, since a map is stretched to the size that was asked for. */
export class Viewport {
  readonly width: number;
  readonly height: number;
  readonly metresPerPixel: number;
  readonly pixel: (position: Position) => Pixel;

  constructor({ box: [west, south, east, north], width, height }: MapRequest) {
    this.width = width;
    this.height = height;
    this.metresPerPixel = ((north - south) / height) * METRES_PER_DEGREE;
    this.pixel = ([x = NaN, y = NaN]) => [
      ((x - west) / (east - west)) * width,
      ((north - y) / (north - south)) * height,
    ];
  }

  /** The lines of a shape, or its rings. */
  paths(geometry: Geometry): Pixel[][] {
    if (geometry.type === 'MultiPolygon') return geometry.coordinates.flat().map((ring) => ring.map(this.pixel));
    if (geometry.type === 'LineString') return [geometry.coordinates.map(this.pixel)];
    const hasPaths = geometry.type === 'Polygon' || geometry.type === 'MultiLineString';
    return hasPaths ? geometry.coordinates.map((path) => path.map(this.pixel)) : [];
  }

  /** The part of a segment that is in view. */
  clip([x, y]: Pixel, [toX, toY]: Pixel): [Pixel, Pixel] | undefined {
    let [enter, leave] = [0, 1];
    for (const [from, run, side] of [
      [x, toX - x, this.width],
      [y, toY - y, this.height],
    ] as const) {
      if (run === 0 && (from < 0 || from > side)) return undefined;
      if (run === 0) continue;
      const crossings = [-from / run, (side - from) / run];
      enter = Math.max(enter, Math.min(...crossings));
      leave = Math.min(leave, Math.max(...crossings));
    }
    const at = (part: number): Pixel => [x + (toX - x) * part, y + (toY - y) * part];
    return enter < leave ? [at(enter), at(leave)] : undefined;
  }
}

export function tracePaths(
  pen: { moveTo(x: number, y: number): void; lineTo(x: number, y: number): void },
  paths: Pixel[][],
): void {
  for (const path of paths) path.forEach(([x, y], index) => (index === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y)));
}
