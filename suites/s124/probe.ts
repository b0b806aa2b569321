import { readPublicKey } from '../../formats/certificates.js';
import { readUserFile } from '../../formats/files.js';
import type { DatasetDescription } from '../../formats/s124/message.js';
import type { Edition, Geometry, LngLat } from '../../formats/s124/model.js';
import { SECOND } from '../../formats/time.js';
import {
  Blocked,
  firstContact,
  quietly,
  statusMatches,
  Untested,
  Violation,
  type Context,
  type Findings,
} from '../harness/index.js';
import { TEST_WARNINGS } from '../common/s124/effects.js';
import { datasetIdentifier } from '../common/s124/properties.js';
import { isGroup, Register, type Listed } from './register.js';
import { answerTo, Service } from '../common/s124/service.js';
import { SessionService } from './session-service.js';
import { optionsOf } from '../common/s124/settings.js';
import { exactly, readTimeout, timeoutProperty, type Timeout } from './timeout.js';
import { isTestWarning, point, Warnings } from '../common/s124/warnings.js';

export interface Facts {
  edition: Edition;
  needsSession: boolean;
  sessionTimeout?: Timeout;
  /** Where the Description interface is, if the user said. */
  description?: { path: string; method: 'GET' | 'POST' };
  /** What was in the list before the run. */
  earlierIds: string[];
  /** Warnings that the target already had. */
  found: Listed[];
  /** Warnings that the probe issued for every check to ask about. No check changes them. */
  planted?: Record<'area' | 'place' | 'crossing', Listed>;
  /** Why there are none, though there is a hook. */
  obstacle?: { blocks: boolean; message: string };
}

const MOST_FOUND = 30;

/** A right-angled triangle: the north-east half of its bounding box is empty. */
export const TRIANGLE = { west: -131, south: -52, east: -129, north: -50 };
export const CROSSING_LAT = -57;

const { west, south, east, north } = TRIANGLE;
/** The same warning's second geometry, in that empty half. */
export const OUTLIER: LngLat = [east - 0.1, north - 0.8];
const AREA: Geometry = {
  type: 'Polygon',
  coordinates: [
    [
      [west, south],
      [east, south],
      [west, north],
      [west, south],
    ],
  ],
};
const CROSSING: Geometry = {
  type: 'LineString',
  coordinates: [
    [178, CROSSING_LAT],
    [-178, CROSSING_LAT],
  ],
};

/** A reply that cannot be read is for the checks to report. */
async function leniently<T>(step: () => Promise<T>): Promise<T | undefined> {
  return quietly(() =>
    step().catch((error: unknown) => (error instanceof Blocked ? undefined : Promise.reject(error as Error))),
  );
}

async function explore(
  service: Service,
  entries: readonly DatasetDescription[],
): Promise<(Listed & { edition: Edition })[]> {
  const found = [];
  const candidates = entries.filter((entry) => !isGroup(entry) && !entry.description?.includes('TEST ONLY'));
  for (const { id = '', status = '' } of candidates.slice(0, MOST_FOUND)) {
    const [dataset, ...more] = (await leniently(() => service.datasets(datasetIdentifier(id)))) ?? [];
    if (dataset && more.length === 0) found.push({ id, status, warning: dataset, edition: dataset.edition });
  }
  return found;
}

async function sessionTimeout(context: Context, service: Service): Promise<Timeout | undefined> {
  const { sessionTimeoutSeconds } = optionsOf(context);
  if (sessionTimeoutSeconds) return exactly(sessionTimeoutSeconds * SECOND);
  const property = timeoutProperty((await leniently(() => answerTo(service.capabilities())))?.properties ?? []);
  return property && readTimeout(property);
}

/** The design gives this interface neither a path nor a method. */
async function findDescription(context: Context, service: Service): Promise<Facts['description']> {
  const path = optionsOf(context).descriptionPath?.replace(/^\/+/, '');
  if (path === undefined) return undefined;
  const posted = await quietly(() => service.call(path, 'getDescription'));
  return { path, method: posted && statusMatches(posted.status, '2xx') ? 'POST' : 'GET' };
}

async function plant(context: Context, service: Service, facts: Facts): Promise<Facts['planted']> {
  const warnings = new Warnings(context, facts.edition);
  const register = new Register(context, service, facts.earlierIds);
  const { locode } = optionsOf(context);
  const [area, place, crossing] = await warnings.issue(
    warnings.make({ geometries: [AREA, ...point(OUTLIER)] }),
    warnings.make(locode && { geometries: point([locode.lng, locode.lat]) }),
    warnings.make({ geometries: [CROSSING] }),
  );
  return {
    area: await register.listed(area),
    place: await register.listed(place),
    crossing: await register.listed(crossing),
  };
}

/** Tells a refusal of our credentials from a refusal of callers that have no session. */
async function wantsSession(context: Context): Promise<boolean> {
  const { status } = await new Service(context, context.http).list();
  if (context.readOnly || !statusMatches(status, 400, 401, 403)) return false;
  return (await quietly(() => new SessionService(context).list()))?.status === 200;
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  const options = optionsOf(context);
  if (options.signature) readPublicKey(readUserFile(options.signature.key, 'signing key'));
  if (options.crl) readUserFile(options.crl, 'revocation list');
  const needsSession = await wantsSession(context);
  const service = needsSession ? new SessionService(context) : new Service(context, context.http);
  await firstContact(context, [() => service.list(), () => service.get(datasetIdentifier(context.unique()))], () =>
    service.capabilities(),
  );

  const entries = (await leniently(() => service.entries())) ?? [];
  const found = await explore(service, entries);
  const real = found.find(({ warning }) => !isTestWarning(warning)) ?? found[0];
  const edition = options.edition ?? real?.edition ?? 'cs0';
  const facts: Facts = {
    edition,
    needsSession,
    sessionTimeout: await sessionTimeout(context, service),
    description: await findDescription(context, service),
    earlierIds: entries.flatMap(({ id }) => id ?? []),
    found: found.filter(({ warning }) => !isTestWarning(warning)),
  };
  if (!context.mayCause(TEST_WARNINGS)) return { facts };

  try {
    facts.planted = await plant(context, service, facts);
  } catch (error) {
    if (!(error instanceof Blocked || error instanceof Violation || error instanceof Untested)) throw error;
    facts.obstacle = { blocks: !(error instanceof Untested), message: error.message };
  }
  const guess = 'the target serves no dataset to go by, so set options.edition if that is wrong';
  return { facts, notes: [`Test warnings use the edition ${edition}${real || options.edition ? '' : `; ${guess}`}.`] };
}
