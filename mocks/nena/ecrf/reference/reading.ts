/** Reads LoST requests (RFC 5222, 8.3, 10 and 11). */
import { InputError } from '../../../../formats/errors.js';
import { LOST } from '../../../../formats/lost/protocol.js';
import { readLocationIn, type Location } from '../../../../formats/pidf-lo/index.js';
import { clip } from '../../../../formats/text.js';
import { parseXml, XmlSyntaxError, type XmlElement } from '../../../../formats/xml/index.js';
import type { Limits } from '../../../host/limits.js';
import { xmlExcess } from '../../../host/xml-limits.js';
import { lostError, SOURCE, type ListQuery, type Located, type Query } from './model.js';

const PROFILES = ['geodetic-2d', 'civic'];
const REQUESTS = ['findService', 'listServices', 'listServicesByLocation'];

export function requestIn(body: Uint8Array, limits: Limits): XmlElement {
  const excess = xmlExcess(body, limits);
  if (excess) lostError('badRequest', `The request ${excess}.`);
  try {
    const root = parseXml(body);
    if (root.namespace === LOST.lost && REQUESTS.includes(root.localName)) return root;
    const found = `${root.localName} in ${root.namespace || 'no namespace'}`;
    return lostError(
      'badRequest',
      `Only ${REQUESTS.join(', ')} in ${LOST.lost} are offered, but this is ${clip(found, 200)}.`,
    );
  } catch (error) {
    if (error instanceof XmlSyntaxError)
      lostError('badRequest', `The request is not well-formed XML: ${error.message}`);
    throw error;
  }
}

function contentOf(location: XmlElement): Location {
  const profile = location.attribute('profile')?.trim();
  try {
    const { civic, shape } = readLocationIn(location);
    if (shape && profile !== 'civic') return { shape };
    if (civic && profile !== 'geodetic-2d') return { civic };
  } catch (error) {
    if (error instanceof InputError) lostError('locationInvalid', error.message);
    throw error;
  }
  return lostError('locationInvalid', `The location holds no ${profile === 'civic' ? 'civicAddress' : 'shape'}.`);
}

function pathIn(root: XmlElement): string[] {
  const path = root.all('lost:path/lost:via', LOST).flatMap((via) => via.attribute('source')?.trim() || []);
  return path.includes(SOURCE) ? lostError('loop', `The request has already been through ${SOURCE}.`) : path;
}

export class Reading {
  /** The first in a profile that is understood. One that names no profile is known by its content. */
  chooseLocation(locations: XmlElement[]): XmlElement {
    const profiles = locations.map((each) => each.attribute('profile')?.trim());
    const chosen = locations[profiles.findIndex((profile) => !profile || PROFILES.includes(profile))];
    const unsupportedProfiles = profiles.join(' ').replace(/[^\w.: -]/g, '_');
    return chosen ?? lostError('locationProfileUnrecognized', `Use ${PROFILES.join(' or ')}.`, { unsupportedProfiles });
  }

  readFindService(root: XmlElement): Query {
    const path = pathIn(root);
    const service = root.textOf('lost:service', LOST) || lostError('badRequest', 'The request names no service.');
    const location = this.#locationIn(root);
    const asksForValidation = ['true', '1'].includes(root.attribute('validateLocation')?.trim() ?? '');
    return {
      ...location,
      service,
      path,
      wantsBoundary: root.attribute('serviceBoundary')?.trim() === 'value',
      // Only an address can be validated (8.3.5).
      wantsValidation: asksForValidation && location.civic !== undefined,
    };
  }

  readList(root: XmlElement): ListQuery {
    return {
      path: pathIn(root),
      parent: root.textOf('lost:service', LOST) || undefined,
      location: root.localName === 'listServicesByLocation' ? this.#locationIn(root) : undefined,
    };
  }

  #locationIn(root: XmlElement): Located {
    const locations = root.all('lost:location', LOST);
    if (locations.length === 0) lostError('badRequest', 'The request has no location.');
    const location = this.chooseLocation(locations);
    const locationId = location.attribute('id')?.trim() || lostError('badRequest', 'The location has no id.');
    return { locationId, choices: locations.length, ...contentOf(location) };
  }
}
