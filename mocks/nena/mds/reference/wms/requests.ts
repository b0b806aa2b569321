/** Reads what a GetMap request asks for. */
import type { Envelope } from '../../../../../formats/geopackage/model.js';
import { type Crs, reordered } from '../../../../../formats/ows/crs.js';
import { didYouMean } from '../../../../../formats/suggest.js';
import type { Layers } from '../layers.js';
import { corners, invalid, type Kvp, optional, refuse, required, wholeNumber } from '../ows.js';
import { WMS_VERSION, type WmsCapabilities } from './capabilities.js';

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

export class MapRequests {
  constructor(
    private readonly layers: Layers,
    private readonly capabilities: WmsCapabilities,
  ) {}

  mapRequestIn(kvp: Kvp): MapRequest {
    this.checkWmsVersion(kvp);
    const [names, most] = [required(kvp, 'layers').split(','), this.capabilities.mapLimits().layers];
    if (names.length > most) invalid('layers', `A map may have at most ${most} layers, but this has ${names.length}.`);
    const layers = names.flatMap((name) => this.mapLayersNamed(name));
    this.checkStyles(kvp, names.length);
    return {
      layers,
      box: this.mapBox(corners(required(kvp, 'bbox').split(',')), this.mapCrs(required(kvp, 'crs'))),
      ...this.imageSize(kvp),
      background: this.background(kvp),
      format: this.imageFormat(required(kvp, 'format')),
    };
  }

  checkWmsVersion(kvp: Kvp): void {
    const version = required(kvp, 'version');
    if (version !== WMS_VERSION) invalid('version', `VERSION must be ${WMS_VERSION}, but is "${version}".`);
  }

  /** The one layer of that name. */
  mapLayersNamed(name: string): string[] {
    const layer = this.layers.layerNamed(name);
    if (layer && this.capabilities.mapLayers().includes(layer)) return [layer];
    return refuse(
      'LayerNotDefined',
      'layers',
      `There is no layer "${name}".${didYouMean(name.slice(0, 100), this.capabilities.mapLayers())}`,
    );
  }

  checkStyles(kvp: Kvp, layerCount: number): void {
    const styles = optional(kvp, 'styles')?.split(',');
    const unknown = styles?.find((style) => style !== '' && style !== 'default');
    if (unknown) refuse('StyleNotDefined', 'styles', `There is no style "${unknown}". Each layer has only "default".`);
    if (styles && styles.length !== layerCount)
      invalid('styles', 'STYLES must be empty, or have an entry for each layer.');
  }

  mapCrs(name: string): Crs {
    const offered = this.capabilities.mapSystems();
    return (
      offered.find((crs) => crs.name === name.toUpperCase()) ??
      refuse(
        'InvalidCRS',
        'crs',
        `The CRS "${name}" is not offered. Use ${offered.map((crs) => crs.name).join(' or ')}.`,
      )
    );
  }

  /** Takes the corners as written, and gives west, south, east, north. */
  mapBox(written: Envelope, crs: Crs): Envelope {
    if (written[0] >= written[2] || written[1] >= written[3])
      invalid('bbox', 'Each minimum of BBOX must be below its maximum.');
    return reordered(written, crs);
  }

  imageSize(kvp: Kvp): { width: number; height: number } {
    const side = (name: 'width' | 'height'): number => {
      const [pixels, most] = [wholeNumber(name, required(kvp, name)), this.capabilities.mapLimits()[name]];
      return pixels >= 1 && pixels <= most
        ? pixels
        : invalid(name, `${name.toUpperCase()} must be from 1 to ${most}, but is ${pixels}.`);
    };
    return { width: side('width'), height: side('height') };
  }

  background(kvp: Kvp): string | undefined {
    const [transparent, colour] = [optional(kvp, 'transparent') ?? 'FALSE', optional(kvp, 'bgcolor') ?? '0xFFFFFF'];
    if (!/^(TRUE|FALSE)$/i.test(transparent))
      invalid('transparent', `TRANSPARENT must be TRUE or FALSE, but is "${transparent}".`);
    if (!/^0x[\da-f]{6}$/i.test(colour)) invalid('bgcolor', `BGCOLOR must have the form 0xRRGGBB, but is "${colour}".`);
    return transparent.toUpperCase() === 'TRUE' ? undefined : `#${colour.slice(2)}`;
  }

  imageFormat(asked: string): string {
    const offered = this.capabilities.imageFormats();
    return (
      offered.find((format) => format === asked.toLowerCase()) ??
      refuse('InvalidFormat', 'format', `There is no format "${asked}". Use ${offered.join(' or ')}.`)
    );
  }
}
