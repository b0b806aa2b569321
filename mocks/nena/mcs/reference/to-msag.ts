/** PIDFLOtoMSAG: finds the place that a location names, and spells it as the MSAG does. */
import { positionsOf } from '../../../../formats/geopackage/geometry.js';
import { ADDRESSES } from '../../../../formats/nena/layers.js';
import { msagElement, type MsagAddress } from '../../../../formats/nena/msag.js';
import { metresApart, moved } from '../../../../formats/geometry/distances.js';
import type { Civic, Location, Shape } from '../../../../formats/pidf-lo/index.js';
import { centreOf } from '../../core/shapes.js';
import { civicOfAddress } from '../../core/civic-fields.js';
import { toXmlDocument } from '../../../../formats/xml/index.js';
import type { Atlas } from '../../core/atlas.js';
import {
  findAddressPoint,
  findRoadSide,
  locationsIn,
  type Match,
  type RoadMatch,
} from '../../core/conversion/index.js';
import type { MsagNumber, NumberExceptions } from '../../core/msag/exceptions.js';

/** An address point, or a number on one side of a centre line. */
export type Place = Match | RoadMatch;

const NEAR_METRES = 100;
/** A centre line has these for each side, some under a shorter name. */
const SIDED: Record<string, string> = { MSAGComm: 'MSAGComm', ESN: 'ESN', LCountyID: 'LCntyID' };

function fieldOf(place: Place | undefined, name: string): string | undefined {
  const column = place && 'side' in place && SIDED[name] ? `${SIDED[name]}_${place.side}` : name;
  return String(place?.feature.properties[column] ?? '').trim() || undefined;
}

/** The MSAG has capitals only, and no character for a fraction. */
function capitals(...parts: (string | undefined)[]): string | undefined {
  const text = parts.filter(Boolean).join(' ').normalize('NFKD');
  return text.replace(/\p{M}/gu, '').replaceAll('⁄', '/').toUpperCase() || undefined;
}

/** The legacy fields go together: a legacy name may hold what the current one has as a type or a direction. */
function streetOf(civic: Civic, legacy: Place | undefined): MsagAddress {
  return {
    prefixDirectional: legacy ? fieldOf(legacy, 'LSt_PreDir') : capitals(civic.PRD),
    streetName: fieldOf(legacy, 'LSt_Name') ?? capitals(civic.PRM, civic.STP, civic.STPS, civic.RD, civic.POM),
    streetSuffix: legacy ? fieldOf(legacy, 'LSt_Typ') : capitals(civic.STS),
    postDirectional: legacy ? fieldOf(legacy, 'LSt_PosDir') : capitals(civic.POD),
  };
}

export class ToMsag {
  constructor(
    private readonly atlas: Atlas,
    private readonly exceptions: NumberExceptions,
  ) {}

  locationIn(document: string): Location {
    return locationsIn(document)[0];
  }

  pointAt(civic: Civic): Place | undefined {
    return findAddressPoint(this.atlas, civic);
  }

  roadAt(civic: Civic): Place | undefined {
    const road = findRoadSide(this.atlas, civic);
    return road && { ...road, civic: { ...road.civic, HNS: civic.HNS } };
  }

  pointNear(shape: Shape): Place | undefined {
    const centre = centreOf(shape);
    const [north, east, south, west] = [0, 90, 180, 270].map((bearing) => moved(centre, NEAR_METRES, bearing));
    const [nearest] = this.atlas
      .near(ADDRESSES, [west?.[0] ?? 0, south?.[1] ?? 0, east?.[0] ?? 0, north?.[1] ?? 0])
      .map((feature) => ({
        feature,
        civic: civicOfAddress(feature.properties),
        metres: metresApart(centre, positionsOf(feature.geometry)[0] ?? []),
      }))
      .filter(({ civic, metres }) => civic.HNO && civic.RD && metres <= NEAR_METRES)
      .sort((a, b) => a.metres - b.metres);
    return nearest;
  }

  exception({ feature }: Place): MsagNumber | undefined {
    return this.exceptions.of(String(feature.properties.NGUID));
  }

  msagOf(place: Place): MsagAddress {
    const { civic } = place;
    // What an address point lacks comes from its side of the street, and failing that from its civic address.
    const isComplete = ['LSt_Name', 'MSAGComm', 'ESN'].every((name) => fieldOf(place, name));
    const sources = [place, isComplete ? undefined : findRoadSide(this.atlas, civic)];
    const sourceOf = (name: string): Place | undefined => sources.find((each) => fieldOf(each, name));
    const field = (name: string): string | undefined => fieldOf(sourceOf(name), name);
    const own = { number: capitals(`${civic.HNP ?? ''}${civic.HNO ?? ''}`), suffix: capitals(civic.HNS) };
    const { number, suffix } = this.exception(place) ?? own;
    return {
      houseNum: number,
      houseNumSuffix: suffix,
      ...streetOf(civic, sourceOf('LSt_Name')),
      msagCommunity: field('MSAGComm') ?? capitals(civic.A3 ?? civic.A4 ?? civic.PCN),
      postalCommunity: capitals(civic.PCN),
      stateProvince: civic.A1,
      countyName: capitals(civic.A2),
      countyID: field('LCountyID'),
      country: civic.country,
      postalZipCode: civic.PC,
      esn: field('ESN'),
    };
  }

  writeMsag(address: MsagAddress): string {
    return toXmlDocument(msagElement(address));
  }
}
