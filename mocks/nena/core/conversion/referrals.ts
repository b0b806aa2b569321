/** What to say of a location that was not found: 307, 469 or 468. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../../../formats/errors.js';
import { envelopeAround, positionsOf } from '../../../../formats/geopackage/geometry.js';
import type { Envelope } from '../../../../formats/geopackage/model.js';
import { boundedJson } from '../../../../formats/limits/json.js';
import { ADDRESSES, ROADS } from '../../../../formats/nena/layers.js';
import { CIVIC_ELEMENTS, type Civic, type CivicName, type Location } from '../../../../formats/pidf-lo/index.js';
import { centreOf } from '../shapes.js';
import { civicOfAddress, civicOfRoad } from '../civic-fields.js';
import type { Atlas } from '../atlas.js';
import { agrees } from './matching.js';
import { decline } from './refusal.js';

type ServiceName = 'gcs' | 'mcs';

/** Another authority's area, and the roots of its services. */
interface Referral extends Partial<Record<ServiceName, string>> {
  /** An address is referred when it has all of these. */
  civic?: Civic;
  /** West, south, east, north. */
  box?: Envelope;
}

/** Below each service's root, a stand-in for a neighbour's, so that following the sample referral never leaves the mock. */
export const NEIGHBOUR = 'neighbour';
const FILE = 'referrals.json';
const SAMPLE: Referral = {
  civic: { A1: 'VT', A2: 'Larch County' },
  box: [-72.5, 44.4, -72.3, 44.6],
  gcs: NEIGHBOUR,
  mcs: NEIGHBOUR,
};
const STREET = { RD: 'Ridge', STS: 'Road', HNO: '12' };

/** An address that the sample referral covers, and one that no known service does. For `target.json`. */
export const REFERRED: Civic = { country: 'US', ...SAMPLE.civic, A3: 'Larch Hollow', ...STREET };
export const UNSERVED: Civic = { country: 'CA', A1: 'YT', A3: 'Ptarmigan Flats', ...STREET };

const WORLD: Envelope = [-180, -90, 180, 90];
const MOST_AREAS = 200;
const SAMPLED = 5;

function isReferral(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const { civic, box, gcs, mcs, ...rest } = value as Record<string, unknown>;
  const names: readonly string[] = Object.values(CIVIC_ELEMENTS).flat();
  const roots = [gcs, mcs].filter((root) => root !== undefined);
  return (
    Object.keys(rest).length === 0 &&
    (civic ?? box) !== undefined &&
    Object.entries(civic ?? {}).every(([name, text]) => names.includes(name) && typeof text === 'string') &&
    (box === undefined || (Array.isArray(box) && box.length === 4 && box.every(Number.isFinite))) &&
    roots.length > 0 &&
    roots.every(
      (root) => root === NEIGHBOUR || (typeof root === 'string' && /^https?:\/\//.test(root) && URL.canParse(root)),
    )
  );
}

function readReferrals(file: string): Referral[] {
  try {
    const list: unknown = boundedJson(readFileSync(file, 'utf8'));
    if (!Array.isArray(list)) throw new Error('it is not a list');
    const bad = list.findIndex((each) => !isReferral(each));
    if (bad >= 0)
      throw new Error(
        `entry ${bad + 1} needs civic elements or a box of four numbers, an HTTP URL as gcs or mcs, and nothing else`,
      );
    return list as Referral[];
  } catch (error) {
    throw new InputError(`Cannot use ${file}: ${messageOf(error)}.`);
  }
}

function covers({ civic: area, box }: Referral, { civic, shape }: Location): boolean {
  if (civic)
    return !!area && (Object.keys(area) as CivicName[]).every((name) => civic[name] && agrees(name, civic, area));
  if (!shape || !box) return false;
  const [lng, lat] = centreOf(shape);
  return lng >= box[0] && lat >= box[1] && lng <= box[2] && lat <= box[3];
}

export class Referrals {
  /** False when the user's own file is in force, so that `REFERRED` may not be. */
  readonly isSample: boolean;
  private readonly list: Referral[];

  /** `folder` is the mock's own, where `referrals.json` replaces the sample. */
  constructor(
    private readonly service: ServiceName,
    private readonly atlas: Atlas,
    folder: string,
  ) {
    this.isSample = !existsSync(join(folder, FILE));
    this.list = this.isSample ? [SAMPLE] : readReferrals(join(folder, FILE));
  }

  /** Ends a conversion that found nothing. Give it either an address or a shape. */
  notFound(location: Location, message: string): never {
    const root = this.list.find((each) => each[this.service] && covers(each, location))?.[this.service];
    if (root) decline('referred', 'Another service holds that area.', root);
    if (!this.isOurs(location))
      decline('no-service', 'The location is outside this area, and no service is known for it.');
    return decline('not-found', message);
  }

  /** A provisioning boundary names no state, so a few features within each one do. With no boundary, all is ours. */
  private isOurs({ civic, shape }: Location): boolean {
    const { atlas } = this;
    if (atlas.idsNear('ProvisioningPolygon', WORLD, 1).length === 0) return true;
    if (!civic)
      return !!shape && atlas.idsNear('ProvisioningPolygon', [...centreOf(shape), ...centreOf(shape)], 1).length > 0;
    return atlas.near('ProvisioningPolygon', WORLD, MOST_AREAS).some(({ geometry }) => {
      const box = envelopeAround(positionsOf(geometry)) ?? WORLD;
      const places = [
        ...atlas.near(ADDRESSES, box, SAMPLED).map(({ properties }) => civicOfAddress(properties)),
        ...atlas.near(ROADS, box, SAMPLED).map(({ properties }) => civicOfRoad(properties, 'L')),
      ];
      return (
        places.length === 0 || places.some((place) => agrees('country', civic, place) && agrees('A1', civic, place))
      );
    });
  }
}
