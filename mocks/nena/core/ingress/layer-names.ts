// Which layer a table, a file or a feature belongs to.
import { parse } from 'node:path';
import type { Layer } from '../../../../formats/geopackage/model.js';
import { canonicalLayer, layerOfNguid, standardLayer } from '../../../../formats/nena/layers.js';
import { EXCEPTION_INDICATOR, EXCEPTION_LAYER } from '../../../../formats/nena/msag-exceptions.js';
import { sameIgnoringCase } from '../../../../formats/text.js';
import { plainName } from './columns.js';

function layerCalled(name: string): string | undefined {
  const isExceptions = plainName(name).replace(/s$/, '') === plainName(EXCEPTION_LAYER.name);
  return isExceptions ? EXCEPTION_LAYER.name : canonicalLayer(name);
}

export function definitionOf(layerName: string): Layer {
  return layerName === EXCEPTION_LAYER.name ? EXCEPTION_LAYER : standardLayer(layerName);
}

/** The layer that a table name or a file name stands for. */
export function standardLayerNamed(name: string): string | undefined {
  return layerCalled(name) ?? layerCalled(parse(name).name);
}

export function layerIndicatedBy(nguid: string): string | undefined {
  return layerOfNguid(nguid, (name) =>
    sameIgnoringCase(name, EXCEPTION_INDICATOR) ? EXCEPTION_LAYER.name : layerCalled(name),
  );
}
