/** Places labels where they cover neither each other nor a point. One that has no such place is left out. */
import { createRequire } from 'node:module';
import { GlobalFonts, Path2D, type SKRSContext2D } from '@napi-rs/canvas';
import { envelopeAround } from '../../../../../formats/geopackage/geometry.js';
import type { Geometry } from '../../../../../formats/geopackage/model.js';
import type { Held } from '../../../core/atlas.js';
import type { Style } from './styles.js';
import { type Pixel, tracePaths, type Viewport } from './viewport.js';

interface Label {
  text: string;
  colour: string;
  geometry: Geometry;
}

/** The middle of a label, and its slope in radians. */
type Place = [x: number, y: number, angle: number];

const FAMILIES = ['latin', 'latin-ext']
  .map((subset) => {
    const file = createRequire(import.meta.url).resolve(
      `@fontsource/noto-sans/files/noto-sans-${subset}-500-normal.woff2`,
    );
    GlobalFonts.registerFromPath(file, `plumbline-${subset}`);
    return `plumbline-${subset}`;
  })
  .join(', ');

/** In the order in which they claim room. */
const FONT_SIZES = { line: 12, point: 10, area: 14 };
type Kind = keyof typeof FONT_SIZES;

/** Room is claimed in squares of this many pixels. */
const CELL = 3;
/** A street's name is not repeated within this many pixels. */
const REPEAT = 280;
const MOST_LABELS = 1500;
/** Labels for points that have less room each than this, in square pixels, would bury the map. */
const ROOM_PER_POINT = 50 * 50;
const BESIDE_POINT = 9;
const BESIDE_LINE = 12;
const ALONG_LINE = [0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9];

export class Labels {
  private readonly pen: SKRSContext2D;
  private readonly view: Viewport;
  private readonly offered: Record<Kind, Label[]> = { line: [], point: [], area: [] };
  private readonly taken = new Set<number>();
  private roads: Set<number> | undefined;

  constructor(pen: SKRSContext2D, view: Viewport) {
    this.pen = pen;
    this.view = view;
  }

  offer({ properties, geometry }: Held, { label, labelsWithin, colour }: Style): void {
    const text = label
      .flatMap((field) => properties[field] ?? [])
      .join(' ')
      .replace(/[\s\p{Cc}]+/gu, ' ');
    if (!text || this.view.metresPerPixel > labelsWithin) return;
    const kind = geometry.type === 'Point' ? 'point' : geometry.type.endsWith('Polygon') ? 'area' : 'line';
    this.offered[kind].push({ text, colour, geometry });
  }

  keepClear([x, y]: Pixel, radius: number): void {
    for (const cell of this.cells([x, y, 0], 2 * radius, 2 * radius)) this.taken.add(cell);
  }

  draw(): void {
    const { pen } = this;
    pen.textAlign = 'center';
    pen.textBaseline = 'middle';
    pen.strokeStyle = '#ffffff';
    pen.lineWidth = 3;
    if (this.offered.point.length * ROOM_PER_POINT > this.view.width * this.view.height) this.offered.point = [];
    for (const kind of Object.keys(FONT_SIZES) as Kind[]) this.drawAll(kind);
  }

  private drawAll(kind: Kind): void {
    const { pen } = this;
    const size = FONT_SIZES[kind];
    const written = new Map<string, Place[]>();
    pen.font = `${size}px ${FAMILIES}`;
    for (const { text, colour, geometry } of this.offered[kind].slice(0, MOST_LABELS)) {
      const length = pen.measureText(text).width;
      const earlier = kind === 'line' ? (written.get(text) ?? []) : [];
      for (const place of this[kind](geometry, length)) {
        const [x, y, angle] = place;
        if (earlier.some(([otherX, otherY]) => Math.hypot(x - otherX, y - otherY) < REPEAT)) continue;
        if (!this.claim(place, length + 4, size)) continue;
        written.set(text, [...earlier, place]);
        pen.setTransform(Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle), x, y);
        pen.fillStyle = colour;
        pen.strokeText(text, 0, 0);
        pen.fillText(text, 0, 0);
        pen.resetTransform();
        break;
      }
    }
  }

  /** Off the road if it can be, so that a house number is seen on its own side. */
  private point(geometry: Geometry, length: number): Place[] {
    if (geometry.type !== 'Point') return [];
    const [x, y] = this.view.pixel(geometry.coordinates);
    const [across, up] = [length / 2 + BESIDE_POINT, FONT_SIZES.point / 2 + BESIDE_POINT];
    const places: Place[] = [
      [x + across, y, 0],
      [x - across, y, 0],
      [x, y - up, 0],
      [x, y + up, 0],
    ];
    const roads = (this.roads ??= this.underLines());
    const clear = places.filter((place) => !this.cells(place, length, CELL).some((cell) => roads.has(cell)));
    return [...clear, ...places];
  }

  private underLines(): Set<number> {
    const cells = new Set<number>();
    for (const path of this.offered.line.flatMap(({ geometry }) => this.view.paths(geometry))) {
      for (const [index, to] of path.entries()) {
        const seen = this.view.clip(path[index - 1] ?? to, to);
        if (!seen) continue;
        const [[x, y], [toX, toY]] = seen;
        const middle: Place = [(x + toX) / 2, (y + toY) / 2, Math.atan2(toY - y, toX - x)];
        for (const cell of this.cells(middle, Math.hypot(toX - x, toY - y), CELL)) cells.add(cell);
      }
    }
    return cells;
  }

  /** On or beside the stretches in view that are straight enough, and never upside down. */
  private *line(geometry: Geometry, length: number): Iterable<Place> {
    for (const path of this.view.paths(geometry)) {
      let [start = [0, 0] as Pixel] = path;
      let [last, travelled] = [start, 0];
      for (const next of path.slice(1)) {
        travelled += Math.hypot(next[0] - last[0], next[1] - last[1]);
        last = next;
        if (travelled < length * 0.8) continue;
        const straight = Math.hypot(next[0] - start[0], next[1] - start[1]) > travelled * 0.97;
        const seen = straight && this.view.clip(start, next);
        [start, travelled] = [next, 0];
        if (!seen) continue;
        const [[x, y], [toX, toY]] = seen;
        const angle = Math.abs(toX - x) < 1e-3 ? -Math.PI / 2 : Math.atan((toY - y) / (toX - x));
        for (const aside of [0, -BESIDE_LINE, BESIDE_LINE]) {
          const [fromX, fromY] = [x - aside * Math.sin(angle), y + aside * Math.cos(angle)];
          for (const part of ALONG_LINE) yield [fromX + (toX - x) * part, fromY + (toY - y) * part, angle];
        }
      }
    }
  }

  /** Inside the area, as near to the middle of what is in view as there is room. */
  private *area(geometry: Geometry, length: number): Iterable<Place> {
    const rings = this.view.paths(geometry);
    const [minX, minY, maxX, maxY] = envelopeAround(rings.flat()) ?? [0, 0, 0, 0];
    const [left, top] = [Math.max(0, minX), Math.max(0, minY)];
    const [width, height] = [Math.min(this.view.width, maxX) - left, Math.min(this.view.height, maxY) - top];
    if (width < length || height < FONT_SIZES.area) return;
    const outline = new Path2D();
    tracePaths(outline, rings);
    for (const across of [0.5, 0.3, 0.7]) {
      for (let step = 0; step < 19; step++) {
        const [x, y] = [left + width * across, top + height * (0.5 + (Math.ceil(step / 2) / 20) * (step % 2 ? -1 : 1))];
        if ([-0.5, 0, 0.5].every((end) => this.pen.isPointInPath(outline, x + end * length, y, 'evenodd')))
          yield [x, y, 0];
      }
    }
  }

  private claim(place: Place, length: number, height: number): boolean {
    const cells = this.cells(place, length, height);
    if (cells.some((cell) => cell < 0 || this.taken.has(cell))) return false;
    for (const cell of cells) this.taken.add(cell);
    return true;
  }

  /** The squares under a turned rectangle. One that is off the map is -1. */
  private cells([x, y, angle]: Place, length: number, height: number): number[] {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const cells: number[] = [];
    for (let along = -length / 2; along <= length / 2; along += CELL - 1) {
      for (let across = -height / 2; across <= height / 2; across += CELL - 1) {
        const [atX, atY] = [x + along * cos - across * sin, y + along * sin + across * cos];
        const inView = atX >= 0 && atY >= 0 && atX < this.view.width && atY < this.view.height;
        cells.push(inView ? Math.floor(atY / CELL) * this.view.width + Math.floor(atX / CELL) : -1);
      }
    }
    return cells;
  }
}
