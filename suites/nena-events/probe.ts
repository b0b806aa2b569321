import { InputError } from '../../formats/errors.js';
import { ELEMENT_STATE, GAP_OVERLAP } from '../../formats/nena/events.js';
import type { DataOptions } from '../common/nena/data-options.js';
import { learnData, type Known } from '../common/nena/known.js';
import {
  adoptSkew,
  CLOCK,
  measureSkew,
  quietly,
  SIP_SUBSCRIPTIONS,
  type Context,
  type Findings,
} from '../harness/index.js';
import { NotFollowed } from '../harness/transport/sip/agent.js';
import { SEA_BOUNDARIES } from './effects.js';
import { REPORTERS, SI_SERVERS } from './requirements.js';
import { surveyed, type Ground } from './sea.js';
import { Subscriber, type EventPackage } from './subscriber.js';

export interface Facts {
  /** Why ElementState is not judged: the role does not owe it, and the target does not offer it. */
  withoutState?: string;
  /** Why ElementState cannot be judged: the role does not owe it, and the target did not say whether it offers it. */
  stateUnknown?: string;
  ground: Ground;
}

const REFUSALS = [401, 403, 407, 603];
const NOT_OFFERED = [404, 489, 501];
const NOTHING_KNOWN: Known = { layers: {}, note: '' };

export const roleOf = ({ profile }: Context): string => profile ?? 'ecrf';

async function statusFor(context: Context, offered: EventPackage): Promise<number> {
  const subscription = await new Subscriber(context, offered).open();
  try {
    return (await subscription.subscribe()).message.status;
  } catch (error) {
    if (error instanceof NotFollowed) return error.status;
    throw error;
  } finally {
    // The checks report what goes wrong here, and a fixed port must be free for them.
    await subscription.end().catch(() => undefined);
    subscription.abandon();
  }
}

/** For a role that does not owe ElementState. */
function stateFacts(status: number | undefined): Omit<Facts, 'ground'> {
  if (status !== undefined && status < 300) return {};
  if (status !== undefined && NOT_OFFERED.includes(status))
    return { withoutState: 'the target does not offer ElementState, which the text asks only of an SI' };
  const answer = status === undefined ? 'got no answer' : `was answered with ${status}`;
  return {
    stateUnknown: `a SUBSCRIBE to ElementState ${answer}: if the target offers it, check --entity-id, --cert and --key`,
  };
}

/** Stops the run when every answer shows one cause. */
function requireAdmission(replies: number[]): void {
  const statuses = replies.filter((status) => status !== 489);
  const [first] = statuses;
  if (first === undefined) return;
  if (statuses.every((status) => REFUSALS.includes(status))) {
    const digest = first === 401 || first === 407 ? ' Digest challenges are not answered.' : '';
    throw new InputError(
      `the credentials were refused: SUBSCRIBE answered ${first}. Check --cert and --key, and --entity-id, which is sent in From.${digest}`,
    );
  }
  if (statuses.length === replies.length && statuses.every((status) => status === 404))
    throw new InputError('SUBSCRIBE answered 404. Check the user part of the URI.');
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  const role = roleOf(context);
  const reports = REPORTERS.includes(role);
  // No selected check applies to this role.
  if (!context.readOnly && !context.mayCause(SIP_SUBSCRIPTIONS))
    return { facts: { ground: surveyed(NOTHING_KNOWN) }, profile: role };
  const owed = await statusFor(context, reports ? GAP_OVERLAP : ELEMENT_STATE);
  const state = reports ? await quietly(() => statusFor(context, ELEMENT_STATE)) : owed;
  requireAdmission(state && reports ? [owed, state] : [owed]);

  const { si, data }: DataOptions = context.target.options;
  const willPlant = reports && context.mayCause(SEA_BOUNDARIES);
  if (willPlant || context.mayCause(CLOCK)) adoptSkew(context, await measureSkew(context));
  const known = willPlant && (si ?? data) ? await learnData(context) : NOTHING_KNOWN;
  const notes = [
    context.profile === undefined && 'The target is judged as an ECRF. For another role, set --profile.',
    known.note,
    willPlant &&
      'Test boundaries are planted far out in the North Pacific, and every subscriber will hear of their gaps.',
  ];
  return {
    facts: { ...(!SI_SERVERS.includes(role) && stateFacts(state)), ground: surveyed(known) },
    profile: role,
    notes: notes.flatMap((note) => note || []),
  };
}
