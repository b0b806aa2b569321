/** A map's frame: which ground each pixel shows. */
import { listed, transposed, type Box, type LngLat } from './boxes.js';

/** From the top left corner. */
export type Pixel = [x: number, y: number];

export interface Frame {
  width: number;
  height: number;
  system: 'EPSG:4326' | 'CRS:84' | 'EPSG:3857';
  /** How many times more ground a pixel covers upwards than across. */
  stretch: number;
  /** Writes the BBOX of EPSG:4326 the wrong way round, as WMS 1.1.1 did. */
  longitudeFirst?: boolean;
}

const RADIAN = Math.PI / 180;
/** Web Mercator is defined on a sphere with the equator's radius, not on Turf's mean one. */
const METRES_PER_DEGREE = 6_378_137 * RADIAN;
const USUAL: Frame = { width: 480, height: 320, system: 'EPSG:4326', stretch: 1 };

export class View {
  readonly width: number;
  readonly height: number;
  readonly system: Frame['system'];
  private readonly latitudeFirst: boolean;
  private readonly step: [across: number, up: number];
  private readonly topLeft: [number, number];

  /** Shows `place` at these shares of the width and height. `scale` is the degrees of longitude in a pixel. */
  constructor(place: LngLat, scale: number, [right, down]: Pixel = [0.5, 0.5], frame: Partial<Frame> = {}) {
    const { width, height, system, stretch, longitudeFirst } = { ...USUAL, ...frame };
    this.width = width;
    this.height = height;
    this.system = system;
    this.latitudeFirst = system === 'EPSG:4326' && !longitudeFirst;
    this.step = [scale, scale * stretch];
    this.topLeft = [place[0] - right * width * scale, this.northing(place[1]) + down * height * scale * stretch];
  }

  /** As GetMap takes it. */
  get bbox(): string {
    const [left, top] = this.topLeft;
    const box: Box = [left, top - this.height * this.step[1], left + this.width * this.step[0], top];
    if (this.system === 'EPSG:3857') return listed(box.map((each) => each * METRES_PER_DEGREE));
    return listed(this.latitudeFirst ? transposed(box) : box);
  }

  pixelOf([lng, lat]: LngLat): Pixel {
    return [(lng - this.topLeft[0]) / this.step[0], (this.topLeft[1] - this.northing(lat)) / this.step[1]];
  }

  /** The ground within some pixels of one. */
  groundAround([x, y]: Pixel, reach: number): Box {
    return [...this.placeOf([x - reach, y + reach]), ...this.placeOf([x + reach, y - reach])];
  }

  private placeOf([x, y]: Pixel): LngLat {
    const northing = this.topLeft[1] - y * this.step[1];
    const lat = this.system === 'EPSG:3857' ? Math.atan(Math.sinh(northing * RADIAN)) / RADIAN : northing;
    return [this.topLeft[0] + x * this.step[0], lat];
  }

  private northing(lat: number): number {
    return this.system === 'EPSG:3857' ? Math.asinh(Math.tan(lat * RADIAN)) / RADIAN : lat;
  }
}

/** About 1:1,600. */
export const STREET_SCALE = 0.000004;
export const THUMBNAIL = { width: 64, height: 48 };

/** The South Pacific, where no MDS has anything to draw. */
export const OPEN_SEA: LngLat = [-130, -45];
export const openSea = (frame?: Partial<Frame>): View => new View(OPEN_SEA, STREET_SCALE, undefined, frame);
