/** Works out a target's profile, where the user named none. */
import { ATOM } from '../../../formats/mise/namespaces.js';
import { RECORDSET_EDITION, TRUST_FABRIC } from '../../../formats/mise/profiles.js';
import {
  Blocked,
  quietly,
  statusMatches,
  Untested,
  type Client,
  type Context,
  type Findings,
  type Reply,
} from '../../harness/index.js';
import { emptySearch } from './discovery.js';
import { RECORDSET } from './feed.js';
import { stayLoggedIn } from './user-session.js';

export type Edition = 'atom' | 'recordset';

/** Under the trust fabric a certificate is all that a system has, and it is not enough for a search. */
export async function needsLogin(context: Context, reader: Client): Promise<boolean> {
  const { profile } = context.target;
  if (profile !== undefined) return TRUST_FABRIC.includes(profile);
  const { tls, headers = {} } = reader.identity;
  if (!(tls?.cert ?? tls?.pfx) || Object.keys(headers).some((name) => /^authorization$/i.test(name))) return false;
  const search = await quietly(() => emptySearch(context, reader));
  return search !== undefined && statusMatches(search.reply.status, 401, 403);
}

/** Why the reader cannot log in; nothing when it can. */
export async function loginObstacle(context: Context, reader: Client): Promise<string | undefined> {
  try {
    return void (await stayLoggedIn(context, reader));
  } catch (error) {
    if (error instanceof Untested || error instanceof Blocked) return error.message;
    throw error;
  }
}

/** The entity id that the trust fabric has for a system's certificate. */
export async function listedEntityId(context: Context, { identity }: Client): Promise<string | undefined> {
  const { entityOf, federationOf } = await import('./federation.js');
  return entityOf(await federationOf(context), identity)?.entityId;
}

/** A defect in the root's name or namespace is left for its check to report. */
export async function editionOf(reply: Reply | undefined): Promise<Edition | undefined> {
  const root = reply?.status === 200 ? await quietly(() => reply.xml()) : undefined;
  if (root?.localName === RECORDSET || root?.attribute('pageElements') !== undefined) return 'recordset';
  return root?.localName === 'feed' || root?.namespace === ATOM ? 'atom' : undefined;
}

/** The profile in force, and what the user should know about it. */
export function profileFound(
  { target }: Context,
  logsIn: boolean,
  edition: Edition | undefined,
): Required<Pick<Findings, 'profile' | 'notes'>> {
  const found = `${logsIn ? 'trust-fabric' : 'header'}${edition === 'recordset' ? '+recordset' : ''}`;
  const answers = `a search answers ${edition === 'recordset' ? 'with a recordset' : 'in Atom'}`;
  if (target.profile === undefined) {
    const signs = [...(logsIn ? ['a search needs a login'] : []), ...(edition ? [answers] : [])];
    const notes = signs.length === 0 ? [] : [`The profile is ${found}: ${signs.join(', and ')}.`];
    return { profile: found, notes };
  }
  const differs = edition && RECORDSET_EDITION.includes(target.profile) !== (edition === 'recordset');
  const advice = `The profile is ${target.profile}, but ${answers}. For that edition, use --profile ${found}.`;
  return { profile: target.profile, notes: differs ? [advice] : [] };
}
