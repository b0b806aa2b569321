/** Reads what a GetMap request asks for. */
import type { Envelope } from '../../../../../formats/geopackage/model.js';
import { type Crs, reordered } from '../../../../../formats/ows/crs.js';
import { didYouMean } from '../../../../../formats/suggest.js';
import type { Parts } from '../../../parts.js';
import { corners, invalid, type Kvp, optional, refuse, required, wholeNumber } from '../ows.js';
import { WMS_VERSION } from './capabilities.js';

export interface MapRequest {
  /** The lowest first. */
  layers: string[];
  /** West, south, east, north: the outer edges of the outer pixels. */
  box: Envelope;
  width: number;
  height: number;
  /** As `#rrggbb`. Absent for a transparent map. */
  background: string | undefined;
  format: string;
}

export interface WmsRequestParts {
  wmsMapRequest(kvp: Kvp): MapRequest;
  wmsCheckVersion(kvp: Kvp): void;
  /** The one layer of that name. */
  wmsLayersNamed(name: string): string[];
  wmsCheckStyles(kvp: Kvp, layerCount: number): void;
  wmsCrs(name: string): Crs;
  /** Takes the corners as written, and gives west, south, east, north. */
  wmsBox(written: Envelope, crs: Crs): Envelope;
  wmsSize(kvp: Kvp): { width: number; height: number };
  wmsBackground(kvp: Kvp): string | undefined;
  wmsFormat(asked: string): string;
}

export function wmsRequests(live: Parts): WmsRequestParts {
  return {
    wmsMapRequest(kvp) {
      live.wmsCheckVersion(kvp);
      const [names, most] = [required(kvp, 'layers').split(','), live.wmsLimits().layers];
      if (names.length > most)
        invalid('layers', `A map may have at most ${most} layers, but this has ${names.length}.`);
      const layers = names.flatMap((name) => live.wmsLayersNamed(name));
      live.wmsCheckStyles(kvp, names.length);
      return {
        layers,
        box: live.wmsBox(corners(required(kvp, 'bbox').split(',')), live.wmsCrs(required(kvp, 'crs'))),
        ...live.wmsSize(kvp),
        background: live.wmsBackground(kvp),
        format: live.wmsFormat(required(kvp, 'format')),
      };
    },

    wmsCheckVersion(kvp) {
      const version = required(kvp, 'version');
      if (version !== WMS_VERSION) invalid('version', `VERSION must be ${WMS_VERSION}, but is "${version}".`);
    },

    wmsLayersNamed(name) {
      const layer = live.mdsLayerNamed(name);
      if (layer && live.wmsLayers().includes(layer)) return [layer];
      return refuse(
        'LayerNotDefined',
        'layers',
        `There is no layer "${name}".${didYouMean(name.slice(0, 100), live.wmsLayers())}`,
      );
    },

    wmsCheckStyles(kvp, layerCount) {
      const styles = optional(kvp, 'styles')?.split(',');
      const unknown = styles?.find((style) => style !== '' && style !== 'default');
      if (unknown)
        refuse('StyleNotDefined', 'styles', `There is no style "${unknown}". Each layer has only "default".`);
      if (styles && styles.length !== layerCount)
        invalid('styles', 'STYLES must be empty, or have an entry for each layer.');
    },

    wmsCrs(name) {
      const offered = live.wmsSystems();
      return (
        offered.find((crs) => crs.name === name.toUpperCase()) ??
        refuse(
          'InvalidCRS',
          'crs',
          `The CRS "${name}" is not offered. Use ${offered.map((crs) => crs.name).join(' or ')}.`,
        )
      );
    },

    wmsBox(written, crs) {
      if (written[0] >= written[2] || written[1] >= written[3])
        invalid('bbox', 'Each minimum of BBOX must be below its maximum.');
      return reordered(written, crs);
    },

    wmsSize(kvp) {
      const side = (name: 'width' | 'height'): number => {
        const [pixels, most] = [wholeNumber(name, required(kvp, name)), live.wmsLimits()[name]];
        return pixels >= 1 && pixels <= most
          ? pixels
          : invalid(name, `${name.toUpperCase()} must be from 1 to ${most}, but is ${pixels}.`);
      };
      return { width: side('width'), height: side('height') };
    },

    wmsBackground(kvp) {
      const [transparent, colour] = [optional(kvp, 'transparent') ?? 'FALSE', optional(kvp, 'bgcolor') ?? '0xFFFFFF'];
      if (!/^(TRUE|FALSE)$/i.test(transparent))
        invalid('transparent', `TRANSPARENT must be TRUE or FALSE, but is "${transparent}".`);
      if (!/^0x[\da-f]{6}$/i.test(colour))
        invalid('bgcolor', `BGCOLOR must have the form 0xRRGGBB, but is "${colour}".`);
      return transparent.toUpperCase() === 'TRUE' ? undefined : `#${colour.slice(2)}`;
    },

    wmsFormat(asked) {
      const offered = live.wmsFormats();
      return (
        offered.find((format) => format === asked.toLowerCase()) ??
        refuse('InvalidFormat', 'format', `There is no format "${asked}". Use ${offered.join(' or ')}.`)
      );
    },
  };
}
