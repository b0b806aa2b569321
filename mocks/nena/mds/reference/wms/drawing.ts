/** Draws a map. This module loads the canvas library, so it is imported only when a map is asked for. */
import { type Canvas, createCanvas, type SKRSContext2D } from '@napi-rs/canvas';
import type { Held } from '../../../core/atlas.js';
import { Labels } from './labels.js';
import type { MapRequest } from './requests.js';
import type { Scene } from './scene.js';
import type { Style } from './styles.js';
import { type Pixel, tracePaths, Viewport } from './viewport.js';

/** Symbols have their plain size at this many metres to a pixel, and grow and shrink a little from there. */
const TOWN_SCALE = 3;
const DOT_RADIUS = 3;

function drawArea(pen: SKRSContext2D, rings: Pixel[][], { width, opacity }: Style): void {
  pen.beginPath();
  tracePaths(pen, rings);
  pen.globalAlpha = opacity;
  pen.fill('evenodd');
  pen.globalAlpha = 1;
  pen.lineWidth = width;
  pen.stroke();
}

function drawLine(pen: SKRSContext2D, paths: Pixel[][], width: number): void {
  pen.beginPath();
  tracePaths(pen, paths);
  pen.lineWidth = width;
  pen.stroke();
}

function drawDot(pen: SKRSContext2D, [x, y]: Pixel, radius: number): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

/** Sets the pixels directly: a call to the library for each of a million would take seconds. */
function drawSpecks(pen: SKRSContext2D, { width, height }: Viewport, specks: number[], colour: string): void {
  const sheet = createCanvas(width, height);
  const image = pen.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer, image.data.byteOffset, width * height);
  const [ink = 0] = new Uint32Array(Uint8Array.from(Buffer.from(`${colour.slice(1)}ff`, 'hex')).buffer);
  for (const speck of specks) {
    const [x, y] = [speck % width, Math.floor(speck / width)];
    for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
      for (let column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++)
        pixels[row * width + column] = ink;
    }
  }
  sheet.getContext('2d').putImageData(image, 0, 0);
  pen.drawImage(sheet, 0, 0);
}

function* featuresOf(scene: Scene): Iterable<Held> {
  for (const batch of scene.batches()) yield* batch;
}

export function drawMap(request: MapRequest, layerOf: (layer: string) => Scene & { style: Style }): Canvas {
  const view = new Viewport(request);
  const canvas = createCanvas(view.width, view.height);
  const pen = canvas.getContext('2d');
  const labels = new Labels(pen, view);
  const zoom = Math.min(2, Math.max(0.25, Math.sqrt(TOWN_SCALE / view.metresPerPixel)));
  const radius = DOT_RADIUS * Math.min(1.4, Math.max(0.6, zoom));
  if (request.background) {
    pen.fillStyle = request.background;
    pen.fillRect(0, 0, view.width, view.height);
  }
  pen.lineCap = pen.lineJoin = 'round';

  for (const layer of request.layers) {
    const { style, ...scene } = layerOf(layer);
    const lineWidth = Math.max(1.5, style.width * zoom);
    pen.fillStyle = pen.strokeStyle = style.colour;
    if (scene.specks.length > 0) drawSpecks(pen, view, scene.specks, style.colour);
    for (const feature of featuresOf(scene)) {
      const { geometry } = feature;
      if (geometry.type === 'Point') {
        drawDot(pen, view.pixel(geometry.coordinates), radius);
        labels.keepClear(view.pixel(geometry.coordinates), radius);
      } else if (geometry.type.endsWith('Polygon')) drawArea(pen, view.paths(geometry), style);
      else drawLine(pen, view.paths(geometry), lineWidth);
      if (!scene.crowded) labels.offer(feature, style);
    }
    // Every casing goes under every core, so that roads join where they meet.
    if (!style.core || lineWidth < 3.5) continue;
    pen.strokeStyle = style.core;
    for (const { geometry } of featuresOf(scene)) drawLine(pen, view.paths(geometry), lineWidth - 2.5);
  }
  labels.draw();
  return canvas;
}
