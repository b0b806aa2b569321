/** Where, and with what fields, a check plants a feature. */
import { positionsOf } from '../../formats/geopackage/geometry.js';
import { ADDRESSES, ROADS } from '../../formats/nena/layers.js';
import { featuresOf, type KnownFeature } from '../common/nena/known.js';
import { Planter } from '../common/nena/planter.js';
import type { Effect } from '../harness/index.js';
import { between, type LngLat } from './boxes.js';
import type { Fixtures } from './fixtures.js';
import { withStandIn } from './survey.js';

export interface Plot {
  planter: Planter;
  /** About 25 and 50 m from an address, towards the middle of the data, so that they stay in the agency's area. */
  places: [LngLat, LngLat];
  address: () => KnownFeature;
  /** A short one with no addresses, which runs north-east from the first place. */
  road: () => KnownFeature;
}

export const ROAD_SPAN = 0.0002;
const NO_ADDRESSES = { FromAddr_L: 0, ToAddr_L: 0, FromAddr_R: 0, ToAddr_R: 0, Parity_L: 'Z', Parity_R: 'Z' };

/** `which` counts from the last known address. Each check takes another, so that they keep out of each other's maps. */
export function plot({ context, known, survey }: Fixtures, which: number, effect?: Effect): Plot {
  context.requireHook('publish');
  const data = withStandIn(known, survey.specimens.Point);
  const planter = new Planter(context, data, effect);
  const addresses = featuresOf(data, ADDRESSES);
  const placeOf = (address?: KnownFeature): LngLat =>
    (address ? positionsOf(address.geometry)[0] : planter.anchor)?.slice(0, 2) as LngLat;
  const model = addresses.at(-which) ?? addresses[0];
  const [from, middle] = [placeOf(model), placeOf(addresses[addresses.length >> 1])];
  const inwards =
    model === addresses[addresses.length >> 1] ? which : Math.atan2(middle[1] - from[1], middle[0] - from[0]);
  const bearing = inwards + Number(context.digits(3)) / 1000 - 0.5;
  const ahead: LngLat = [from[0] + Math.cos(bearing), from[1] + Math.sin(bearing)];
  const step = (degrees: number): LngLat =>
    between(from, ahead, degrees).map((each) => Number(each.toFixed(6))) as LngLat;
  const place = step(0.00025);
  const St_Name = context.unique();
  return {
    planter,
    places: [place, step(0.0005)],
    address() {
      const fields = { Add_Number: 900_000 + Number(context.digits(5)), St_Name };
      return planter.draft(ADDRESSES, { type: 'Point', coordinates: place }, fields, model);
    },
    road() {
      const sided = Object.entries(model?.fields ?? {}).flatMap(([name, value]) =>
        /^(Country|A[1-3])$/.test(name) ? [`${name}_L`, `${name}_R`].map((side) => [side, value] as const) : [],
      );
      const like = model && {
        ...model,
        fields: {
          ...Object.fromEntries(sided),
          DiscrpAgID: model.fields.DiscrpAgID,
          NGUID: String(model.fields.NGUID).replace(':SSAP:', ':RCL:'),
        },
      };
      const coordinates = [place, place.map((each) => each + ROAD_SPAN)];
      return planter.draft(
        ROADS,
        { type: 'LineString', coordinates },
        { ...NO_ADDRESSES, St_Name },
        model?.fields.NGUID ? like : undefined,
      );
    },
  };
}
