import { LAYER_FACTS } from '../../../../formats/nena/fields.js';
import { noSuchPath } from '../../../host/breach.js';
import type { Variant } from '../../../host/variant.js';
import { together } from '../../../host/parts.js';
import { dialect, orElse, type Alter } from '../alterations.js';

const onlyFilledLayers: Alter = (reference, live) => {
  const filled = (layers: string[]): string[] => layers.filter((layer) => live.matches(layer, {}).total > 0);
  return { featureTypes: () => filled(reference.featureTypes()), mapLayers: () => filled(reference.mapLayers()) };
};

const skipsAbsentLayers: Alter = (reference, live) => ({
  mapLayersNamed: (name) =>
    live.layerNamed(name) ? orElse(() => reference.mapLayersNamed(name), []) : reference.mapLayersNamed(name),
});

export const serviceDialects: Variant[] = [
  dialect('root-is-a-locator-record', 'The root answers with a Service Locator record.', (reference) => ({
    serve: (call) => reference.serve(call.path === '' ? { ...call, path: 'locator' } : call),
  })),
  dialect('root-is-empty', 'The services are only at wfs and wms.', (reference) => ({
    serve: async (call) => (call.path === '' ? noSuchPath('Nothing is here.') : reference.serve(call)),
  })),
  dialect('names-of-2018', 'Layers have the names of the 2018 edition.', () => ({
    nameOf: (layer) => LAYER_FACTS[layer]?.[2]?.split(' ')[1] ?? layer,
  })),
  dialect('names-of-2018-esri', "Layers have the names of the 2018 edition's Esri template.", () => ({
    nameOf: (layer) => LAYER_FACTS[layer]?.[2]?.split(' ').slice(1).at(-1) ?? layer,
  })),
  dialect('absent-layers-are-refused', 'Offers only the layers that have data.', onlyFilledLayers),
  dialect(
    'absent-layers-are-skipped',
    'Leaves a standard layer with no data out of a map.',
    together(onlyFilledLayers, skipsAbsentLayers),
  ),
];
