/** The roads and addresses that the probe plants, in one transaction, for cases that real data may lack. */
import type { Position } from 'geojson';
import { ADDRESSES, ROADS } from '../../formats/nena/layers.js';
import { Region } from '../../formats/nena/region.js';
import { metresApart, moved } from '../../formats/geometry/distances.js';
import type { Fields } from '../common/nena/data-options.js';
import { featuresOf, type Known, type KnownFeature } from '../common/nena/known.js';
import { Planter } from '../common/nena/planter.js';
import type { Context, Effect } from '../harness/index.js';
import { frontagesOf, siteOf, type Frontage, type Site } from './geography.js';

type Sides = [left: Frontage, right: Frontage];

export interface Scene {
  /** Two blocks in a row. The odd hundred of each is the even hundred of the other. */
  blocks: [Sides, Sides];
  descending: Sides;
  bent: Sides;
  /** Its number is in the first block's range, but it stands well away from there. */
  setBack: Site;
  /** On streets with no centre line. Each of the others differs from the first in one element. */
  twins: [Site, ...Site[]];
  /** The first twin's address in another town, if the data has one. */
  namesake?: Site;
  /** On one street name, with North before it and East after it, and the other way round. */
  northEast: Site;
  eastNorth: Site;
  /** A free place for an address with a postal community of its own. */
  postalPlace: Position;
  /** A free place, and a second for an address to move to. */
  spare: [Position, Position];
  /** The address point whose agency and place names the scene has. */
  model?: KnownFeature;
}

const SIZE_METRES = 400;
const MOST_TRIES = 50;

/** Of letters only, and like no real name. */
export function streetName(context: Context): string {
  return `Plb${context.digits(10).replace(/\d/g, (digit) => 'bcdfgkmqxz'.charAt(Number(digit)))}`;
}

export function draftSite(planter: Planter, at: Position, fields: Fields, like?: KnownFeature): KnownFeature {
  const [Longitude, Latitude] = at;
  return planter.draft(ADDRESSES, { type: 'Point', coordinates: at }, { ...fields, Longitude, Latitude }, like);
}

const shifted = (from: Position, east: number, north: number): Position =>
  moved(moved(from, east, 90), north, 0).map((degrees) => Number(degrees.toFixed(7)));

/** The address nearest the middle of the data around which the whole scene is inside the provisioning boundary. */
function middleAddress(known: Known, isInside: (ring: Position[]) => boolean): KnownFeature | undefined {
  const all = featuresOf(known, ADDRESSES).map((feature) => ({ feature, at: siteOf(feature).at }));
  const middle = [0, 1].map((axis) => all.reduce((sum, { at }) => sum + (at[axis] ?? 0), 0) / all.length);
  const byDistance = all
    .map((each) => ({ ...each, metres: metresApart(each.at, middle) }))
    .sort((a, b) => a.metres - b.metres);
  const fits = ({ at }: { at: Position }): boolean =>
    isInside([45, 135, 225, 315, 45].map((bearing) => moved(at, SIZE_METRES, bearing)));
  return (byDistance.slice(0, MOST_TRIES).find(fits) ?? byDistance[0])?.feature;
}

export async function plantScene(context: Context, known: Known, effect: Effect): Promise<Scene> {
  const planter = new Planter(context, known, effect);
  const boundaries = featuresOf(known, 'ProvisioningPolygon').map(({ geometry }) => geometry);
  const region = boundaries.length > 0 ? new Region(boundaries) : undefined;
  const model = middleAddress(known, (ring) => !region?.strayPosition({ type: 'Polygon', coordinates: [ring] }));
  // Runs at the same time get places of their own.
  const corner = (): number => Number(context.digits(2)) / 2 - 25 - SIZE_METRES / 2;
  const origin = shifted(model ? siteOf(model).at : planter.anchor, corner(), corner());
  const at = (east: number, north: number): Position => shifted(origin, east, north);
  const [roadName, twinName] = [streetName(context), streetName(context)];
  const place = ['Country', 'A1', 'A2', 'A3', 'A4', 'A5'].flatMap((name) =>
    model ? ['L', 'R'].map((side) => [`${name}_${side}`, model.fields[name]] as const) : [],
  );
  const likeRoad = featuresOf(known, ROADS).find(({ fields }) => fields.A3_L === model?.fields.A3);
  const planted: KnownFeature[] = [];

  function road([FromAddr_L, ToAddr_L, FromAddr_R, ToAddr_R]: number[], ...coordinates: Position[]): Sides {
    const ranges = { FromAddr_L, ToAddr_L, FromAddr_R, ToAddr_R, Parity_L: 'O', Parity_R: 'E' };
    const postal = model && {
      PostCode_L: model.fields.Post_Code,
      PostCode_R: model.fields.Post_Code,
      PostComm_L: model.fields.Post_Comm,
      PostComm_R: model.fields.Post_Comm,
    };
    const fields = { ...Object.fromEntries(place), ...postal, ...ranges, St_Name: roadName, St_PosTyp: 'Road' };
    const feature = planter.draft(ROADS, { type: 'LineString', coordinates }, fields, likeRoad);
    planted.push(feature);
    return frontagesOf(feature) as Sides;
  }
  function site(position: Position, fields: Fields, like = model): Site {
    const feature = draftSite(planter, position, fields, like);
    planted.push(feature);
    return siteOf(feature);
  }

  const twin = { Add_Number: 12, St_PreDir: 'North', St_Name: twinName, St_PosTyp: 'Street' };
  const directed = { Add_Number: 34, St_Name: streetName(context), St_PosTyp: 'Street' };
  const elsewhere = featuresOf(known, ADDRESSES).find((each) => {
    const { civic, at: position } = siteOf(each);
    const isClear =
      metresApart(position, at(0, 300)) > SIZE_METRES &&
      !region?.strayPosition({ type: 'Point', coordinates: shifted(position, 12, 12) });
    return civic.A3 && model?.fields.A3 && civic.A3 !== model.fields.A3 && isClear;
  });
  const scene: Scene = {
    blocks: [road([101, 199, 300, 398], at(0, 0), at(200, 0)), road([301, 399, 100, 198], at(200, 0), at(400, 0))],
    descending: road([599, 501, 598, 500], at(400, 100), at(400, 400)),
    bent: road([701, 799, 700, 798], at(0, 150), at(5, 150), at(10, 150), at(250, 150), at(250, 400)),
    setBack: site(at(60, 70), { Add_Number: 175, St_Name: roadName, St_PosTyp: 'Road' }),
    twins: [
      site(at(0, 300), twin),
      site(at(0, 400), { ...twin, St_PreDir: 'South' }),
      site(at(120, 300), { ...twin, St_PosTyp: 'Avenue' }),
      site(at(120, 400), { ...twin, AddNum_Suf: 'A' }),
    ],
    namesake: elsewhere && site(shifted(siteOf(elsewhere).at, 12, 12), twin, elsewhere),
    northEast: site(at(325, 205), { ...directed, St_PreDir: 'North', St_PosDir: 'East' }),
    eastNorth: site(at(185, 75), { ...directed, St_PreDir: 'East', St_PosDir: 'North' }),
    postalPlace: at(185, 385),
    spare: [at(325, 80), at(325, 330)],
    model,
  };
  await planter.publish(...planted);
  return scene;
}

export const sitesIn = ({ twins, setBack, northEast, eastNorth, namesake }: Scene): Site[] => [
  ...twins,
  setBack,
  northEast,
  eastNorth,
  ...(namesake ? [namesake] : []),
];

export const frontagesIn = ({ blocks, descending, bent }: Scene): Frontage[] => [
  ...blocks.flat(),
  ...descending,
  ...bent,
];
