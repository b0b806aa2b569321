/** SUBSCRIBE (RFC 6665 4.2.1). */
import {
  header,
  headerList,
  newToken,
  parseAddress,
  parseCSeq,
  parseParameterised,
  parseSipUri,
  responseTo,
  sipUriAt,
  tagOf,
  type SipRequest,
} from '../../../../formats/sip/index.js';
import { SECOND } from '../../../../formats/time.js';
import type { MockContext } from '../../../host/definition.js';
import type { Parts } from '../../parts.js';
import { allowEvents } from './answering.js';
import type { Link } from './link.js';
import { SipRefusal, type Answer, type EventPackage, type Subscription } from './model.js';
import { askedSeconds } from './terms.js';

export interface SipSubscribingParts {
  /** Makes, refreshes or ends a subscription. It throws `SipRefusal`, and then has changed nothing. */
  sipSubscribe(request: SipRequest, link: Link): Answer;
  /** The subscription that a request with a To tag belongs to. Undefined leads to 481. */
  sipExisting(request: SipRequest, requester: string): Subscription | undefined;
  /** Whether a new request is one that has already arrived by another fork. True leads to 482. */
  sipIsForked(request: SipRequest): boolean;
  /** Sets when a subscription ends, at first and at each refresh. */
  sipExtend(subscription: Subscription, seconds: number): void;
}

export function contactOn({ options: { own }, secure }: Link): string {
  return `<${sipUriAt('events', own.host, own.port, secure)}>`;
}

const cseqOf = (request: SipRequest): number => parseCSeq(header(request, 'CSeq'))?.number ?? 0;
const eventIdOf = (request: SipRequest): string | undefined =>
  parseParameterised(header(request, 'Event')).parameters.get('id');

/** The subscriber's half of the dialog, and the event. Every fork of a request has the same. */
function keyOf(request: SipRequest): string {
  const event = parseParameterised(header(request, 'Event')).value;
  return JSON.stringify([header(request, 'Call-ID'), tagOf(header(request, 'From')), event, eventIdOf(request)]);
}

function targetOf(request: SipRequest, known: string | undefined): string {
  const [contact = known && `<${known}>`, another] = headerList(request, 'Contact');
  const { uri } = parseAddress(contact);
  if (another !== undefined || !parseSipUri(uri)) throw new SipRefusal(400, 'Contact must be one SIP URI.');
  return uri;
}

export function sipSubscribing(
  { clock, limits }: MockContext,
  live: Parts,
  subscriptions: Map<string, Subscription>,
): SipSubscribingParts {
  function begin(request: SipRequest, link: Link, offered: EventPackage, requester: string): Subscription {
    if (live.sipIsForked(request)) throw new SipRefusal(482, 'This subscription has already been made. Do not fork.');
    if (subscriptions.size >= limits.subscribers) {
      throw new SipRefusal(503, 'There is no room for a subscription (the limit subscribers).', { 'Retry-After': 60 });
    }
    return {
      key: keyOf(request),
      package: offered,
      eventId: eventIdOf(request),
      requester,
      callId: header(request, 'Call-ID') ?? '',
      local: `${header(request, 'To')};tag=${newToken()}`,
      remote: header(request, 'From') ?? '',
      localCSeq: 0,
      remoteCSeq: 0,
      target: '',
      routes: headerList(request, 'Record-Route'),
      link,
      grantedSeconds: 0,
      expiresAt: 0,
      rates: {},
      told: new Map(),
      lastNotified: 0,
      unanswered: 0,
    };
  }

  function resume(request: SipRequest, requester: string): Subscription {
    const known = live.sipExisting(request, requester);
    if (!known) throw new SipRefusal(481, 'There is no such subscription. It may have ended.');
    if (cseqOf(request) <= known.remoteCSeq) throw new SipRefusal(500, 'CSeq must rise within a dialog.');
    return known;
  }

  return {
    sipSubscribe(request, link) {
      const requester = live.sipRequester(request, link);
      const offered = live.sipPackageNamed(parseParameterised(header(request, 'Event')).value);
      if (!offered) throw new SipRefusal(489, 'Event must name a package in Allow-Events.', allowEvents(live));
      if (!live.sipPermits(requester, offered)) throw new SipRefusal(603, `${requester} may not subscribe.`);
      const isNew = tagOf(header(request, 'To')) === undefined;
      const subscription = isNew ? begin(request, link, offered, requester) : resume(request, requester);
      const target = targetOf(request, subscription.target);
      live.sipCheckAccept(request, offered);
      if (request.body) live.sipCheckFilter(request);
      const rates = live.sipRates(request);
      const seconds = live.sipGrant(offered, askedSeconds(request));

      Object.assign(subscription, { link, target, rates, remoteCSeq: cseqOf(request) });
      live.sipExtend(subscription, seconds);
      subscriptions.set(subscription.key, subscription);
      const fields = {
        'Record-Route': headerList(request, 'Record-Route').join(', ') || undefined,
        Contact: contactOn(link),
        Expires: seconds,
        ...allowEvents(live),
      };
      return { response: responseTo(request, 200, fields, tagOf(subscription.local)), subscription };
    },

    sipExisting(request, requester) {
      const known = subscriptions.get(keyOf(request));
      return known?.requester === requester && tagOf(known.local) === tagOf(header(request, 'To')) ? known : undefined;
    },

    sipIsForked: (request) => subscriptions.has(keyOf(request)),

    sipExtend(subscription, seconds) {
      subscription.grantedSeconds = seconds;
      subscription.expiresAt = clock.now() + seconds * SECOND;
    },
  };
}
