import { PNG } from 'pngjs';
import type { Variant } from '../../../host/variant.js';
import { dialect, onMap, onWmsCapabilities, repainted, without, withStatus } from '../alterations.js';

const NO_ALPHA = { colorType: 2, filterType: 0, deflateLevel: 1 } as const;

export const wmsDialects: Variant[] = [
  dialect('wms-errors-are-200', 'Sends WMS exceptions with status 200.', withStatus('wms', 200)),
  dialect('limits-are-the-least', 'Allows just 15 layers and 2048 pixels.', () => ({
    mapLimits: () => ({ layers: 15, width: 2048, height: 2048 }),
  })),
  dialect('limits-are-unstated', 'States no limits.', onWmsCapabilities(without(/^(LayerLimit|MaxWidth|MaxHeight)$/))),
  dialect('style-is-plain', 'Areas are opaque, lines are thin, and nothing is labelled.', (reference) => ({
    style: (layer) => ({ ...reference.style(layer), opacity: 1, width: 1, core: undefined, label: [] }),
  })),
  dialect('style-is-solid-white', 'Everything is white, and areas are filled.', (reference) => ({
    style: (layer) => ({ ...reference.style(layer), colour: '#ffffff', opacity: 1, core: undefined, label: [] }),
  })),
  dialect('style-is-white-outlines', 'Everything is white, and areas have no fill.', (reference) => ({
    style: (layer) => ({ ...reference.style(layer), colour: '#ffffff', opacity: 0 }),
  })),
  dialect(
    'has-a-scale-range',
    'Draws nothing at scales larger than 1:4,000.',
    onMap(({ box: [west, , east], width }) => ((east - west) / width < 0.00001 ? { layers: [] } : {})),
  ),
  dialect(
    'has-a-watermark',
    'Puts a mark in the corner of each map.',
    repainted((pen, map) => {
      pen.drawImage(map, 0, 0);
      pen.fillRect(map.width - 12, map.height - 6, 12, 6);
    }),
  ),
  dialect('offers-jpeg', 'Draws maps as JPEG too.', (reference) => ({
    imageFormats: () => [...reference.imageFormats(), 'image/jpeg'],
    encode: (canvas, format) => (format === 'image/jpeg' ? canvas.encode('jpeg') : reference.encode(canvas, format)),
  })),
  dialect('png-has-no-needless-alpha', 'An opaque map is a PNG with no alpha channel.', (reference) => ({
    async getMap(request) {
      if (!request.background || request.format !== 'image/png') return reference.getMap(request);
      const { width, height } = request;
      const { data } = (await reference.draw(request)).getContext('2d').getImageData(0, 0, width, height);
      const image = PNG.sync.write({ width, height, data: Buffer.from(data) } as PNG, NO_ALPHA);
      return new Response(image, { headers: { 'Content-Type': request.format } });
    },
  })),
];
