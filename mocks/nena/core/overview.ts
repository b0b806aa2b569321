/** What the console shows of this mock. */
import { decodeGeometry } from '../../../formats/geopackage/geometry.js';
import type { Feature } from '../../../formats/geopackage/model.js';
import type { Overview, OverviewFeature } from '../../host/definition.js';
import type { Store } from '../../host/store.js';
import type { Ledger } from './ledger.js';

const LAYER_SIZES = 'SELECT layer, count(*) AS size FROM versions WHERE died IS NULL GROUP BY layer ORDER BY size';
const ADDRESS = ['Add_Number', 'St_PreDir', 'St_Name', 'St_PosTyp'];

function featureOf(layer: string, { properties, geometry }: Feature): OverviewFeature {
  const nguid = String(properties.NGUID);
  const address = ADDRESS.flatMap((field) => properties[field] ?? []).join(' ');
  const shape = geometry && decodeGeometry(geometry);
  return {
    id: `${layer} ${nguid}`,
    title: address || String(properties.DsplayName ?? nguid),
    group: layer,
    details: Object.entries(properties).map(([name, value]) => [name, String(value)]),
    geometries: shape ? [shape] : [],
  };
}

/** The layers share the room, so that a million address points do not crowd out the boundaries. */
export function overview(store: Store, ledger: Ledger, most: number): Overview {
  const layers = store.all<{ layer: string; size: number }>(LAYER_SIZES);
  function* features(): Iterable<OverviewFeature> {
    let room = most;
    for (const [index, { layer }] of layers.entries()) {
      let share = Math.floor(room / (layers.length - index));
      for (const feature of ledger.state(layer, ledger.head)) {
        if (share-- <= 0) break;
        room--;
        yield featureOf(layer, feature);
      }
    }
  }
  const total = layers.reduce((sum, { size }) => sum + size, 0);
  return { noun: 'feature', total, atSea: false, features: features() };
}
