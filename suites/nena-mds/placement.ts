/**
 * Confirms that a known feature is drawn in its place. The outermost vertex of the known features is put near one
 * corner of the image, so that its mirror images fall on empty ground. A layer may be hidden at any scale, so the scales
 * are tried from the largest down, and the first two at which anything is drawn decide.
 */
import type { Raster } from '../../formats/png.js';
import { Blocked, fail, quietly } from '../harness/index.js';
import { between, meets, placeName, segments, vertices, type LngLat } from './boxes.js';
import type { Feature } from './features.js';
import { backgroundOf, hasInk, inkNear, inkOf, type Colour, type Ink } from './ink.js';
import { counterpart } from './layers.js';
import type { MapLayer } from './offers.js';
import type { Specimen } from './survey.js';
import { openSea, THUMBNAIL, View, type Frame, type Pixel } from './view.js';
import type { Wfs } from './wfs.js';
import type { Wms } from './wms.js';

export type Heading = [east: 1 | -1, north: 1 | -1];
export const NORTH_EAST: Heading = [1, 1];
export const SOUTH_WEST: Heading = [-1, -1];
export const NORTH_WEST: Heading = [-1, 1];

export interface Sighting {
  layer: MapLayer;
  place: LngLat;
  /** One at which the feature is drawn. */
  scale: number;
}

/** Degrees in a pixel: from 1:400 to 1:6,500,000. */
const SCALES = Array.from({ length: 8 }, (_, step) => 0.000001 * 4 ** step);
/** In pixels: how far off ink may be, the gap in a dashed line or a hollow symbol, and the room left for labels. */
export const REACH = { ink: 4, gap: 14, label: 64 };

function outermost({ features }: Specimen, [east, north]: Heading): { feature: Feature; place: LngLat } {
  const lead = ({ place }: { place: LngLat }): number => east * place[0] + north * place[1];
  const all = features.flatMap((feature) => vertices(feature).map((place) => ({ feature, place })));
  return all.reduce((best, each) => (lead(each) > lead(best) ? each : best));
}

function isDrawn(ink: Ink, view: View, feature: Feature, place: LngLat): boolean {
  const [x, y] = view.pixelOf(place);
  if (inkNear(ink, [x, y], REACH.ink)) return true;
  const steps = Array.from({ length: REACH.gap }, (_, step) => step + 1);
  const edges = segments(feature).flatMap(([from, to]) => (from === place ? [to] : to === place ? [from] : []));
  if (edges.length === 0) {
    const ray = (right: number, down: number): boolean =>
      steps.some((step) => ink([x + right * step, y + down * step]));
    return ray(1, 0) && ray(-1, 0) && ray(0, 1) && ray(0, -1);
  }
  return edges.every((end) => {
    const far = view.pixelOf(end);
    const length = Math.hypot(far[0] - x, far[1] - y);
    return steps.some((step) => inkNear(ink, between([x, y], far, Math.min(1, step / length)), 2));
  });
}

/** Where the usual mistakes would put a pixel. */
function mistakes({ width, height }: View, [x, y]: Pixel): [string, Pixel][] {
  return [
    ['upside down', [x, height - y]],
    ['mirrored', [width - x, y]],
    ['turned half round', [width - x, height - y]],
    ['drawn with its axes swapped', [(1 - y / height) * width, (1 - x / width) * height]],
    ['shifted', [width / 2, height / 2]],
  ];
}

export class Placement {
  constructor(
    private readonly wfs: Wfs,
    private readonly wms: Wms,
  ) {}

  layerOf({ type }: Specimen): MapLayer {
    const layer = counterpart(type, this.wms.offer.layers);
    if (!layer) throw new Blocked(`the WMS has no layer for the feature type ${type.name}`);
    return layer;
  }

  /** Finds a scale at which the specimen is drawn, and fails unless it is in its place there. */
  async sight(specimen: Specimen, heading: Heading = NORTH_EAST, frame: Partial<Frame> = {}): Promise<Sighting> {
    const layer = this.layerOf(specimen);
    const { place, feature } = outermost(specimen, heading);
    const sea = await quietly(() => this.wms.image([layer], openSea(frame)));
    const complaints: string[] = [];
    for (const scale of SCALES) {
      const view = this.viewOf(place, scale, heading, frame);
      const image = await this.wms.image([layer], view);
      const blank = sea ?? backgroundOf(image);
      if (!hasInk(image, blank)) continue;
      const complaint = await this.judge(specimen, heading, view, inkOf(image, blank));
      if (!complaint) return { layer, place, scale };
      if (complaints.push(complaint) === 2) break;
    }
    if (complaints.length > 0) return fail(complaints.at(-1) ?? '');
    return fail(`${layer.name} is blank at every scale around ${feature.key}, at ${placeName(place)}`);
  }

  /** Judges one image of another size, at a scale that is known to work. */
  async confirm(
    specimen: Specimen,
    heading: Heading,
    { layer, place, scale }: Sighting,
    frame: Partial<Frame>,
  ): Promise<void> {
    const view = this.viewOf(place, scale, heading, frame);
    const image = await this.wms.image([layer], view);
    const complaint = await this.judge(specimen, heading, view, inkOf(image, await this.background(layer, image)));
    if (complaint) fail(complaint);
  }

  private async background(layer: MapLayer, image: Raster): Promise<Colour> {
    return backgroundOf((await quietly(() => this.wms.image([layer], openSea(THUMBNAIL)))) ?? image);
  }

  private viewOf(place: LngLat, scale: number, [east, north]: Heading, frame: Partial<Frame>): View {
    return new View(place, scale, [0.5 - 0.35 * east, 0.5 + 0.22 * north], frame);
  }

  private async judge(specimen: Specimen, heading: Heading, view: View, ink: Ink): Promise<string | undefined> {
    const { feature, place } = outermost(specimen, heading);
    const pixel = view.pixelOf(place);
    const subject = `${feature.key} (${placeName(place)}) belongs at pixel ${pixel.map(Math.round).join(', ')} of the map of ${view.bbox}`;
    const drawn = isDrawn(ink, view, feature, place);
    for (const [mistake, spot] of mistakes(view, pixel)) {
      if (!inkNear(ink, spot, REACH.ink) || !(await this.isEmpty(specimen, view, spot))) continue;
      const stray = `pixel ${spot.map(Math.round).join(', ')}, where the layer has no feature, is drawn on, as if the image were ${mistake}`;
      return drawn ? `${subject}, but ${stray}` : `${subject}, which is blank; ${stray}`;
    }
    return drawn ? undefined : `${subject}, which is blank`;
  }

  private async isEmpty({ type, source }: Specimen, view: View, spot: Pixel): Promise<boolean> {
    const ground = view.groundAround(spot, REACH.label);
    if (source) return source.complete && !source.features.some((each) => meets(each, ground));
    return (await this.wfs.select(type, ground)).features.length === 0;
  }
}
