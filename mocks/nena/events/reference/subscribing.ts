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
  tagOf,
  type SipRequest,
} from '../../../../formats/sip/index.js';
import { SECOND } from '../../../../formats/time.js';
import type { MockContext } from '../../../host/definition.js';
import type { Identifying } from './identifying.js';
import { contactOn, type Link } from './link.js';
import { SipRefusal, type Answer, type EventPackage, type Subscription } from './model.js';
import type { Subscriptions } from './subscriptions.js';
import { askedSeconds, type Terms } from './terms.js';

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

export class Subscribing {
  constructor(
    private readonly context: MockContext,
    private readonly subscriptions: Subscriptions,
    private readonly terms: Terms,
    private readonly identifying: Identifying,
  ) {}

  /** Makes, refreshes or ends a subscription. It throws `SipRefusal`, and then has changed nothing. */
  subscribe(request: SipRequest, link: Link): Answer {
    const requester = this.identifying.requesterOf(request, link);
    const offered = this.terms.packageNamed(parseParameterised(header(request, 'Event')).value);
    if (!offered) throw new SipRefusal(489, 'Event must name a package in Allow-Events.', this.terms.allowEvents());
    if (!this.terms.permits(requester, offered)) throw new SipRefusal(603, `${requester} may not subscribe.`);
    const isNew = tagOf(header(request, 'To')) === undefined;
    const subscription = isNew ? this.#begin(request, link, offered, requester) : this.#resume(request, requester);
    const target = targetOf(request, subscription.target);
    this.terms.checkAccept(request, offered);
    if (request.body) this.terms.checkFilter(request);
    const rates = this.terms.rates(request);
    const seconds = this.terms.grant(offered, askedSeconds(request));

    Object.assign(subscription, { link, target, rates, remoteCSeq: cseqOf(request) });
    this.extend(subscription, seconds);
    this.subscriptions.set(subscription.key, subscription);
    const fields = {
      'Record-Route': headerList(request, 'Record-Route').join(', ') || undefined,
      Contact: contactOn(link),
      Expires: seconds,
      ...this.terms.allowEvents(),
    };
    return { response: responseTo(request, 200, fields, tagOf(subscription.local)), subscription };
  }

  /** The subscription that a request with a To tag belongs to. Undefined leads to 481. */
  existing(request: SipRequest, requester: string): Subscription | undefined {
    const known = this.subscriptions.get(keyOf(request));
    return known?.requester === requester && tagOf(known.local) === tagOf(header(request, 'To')) ? known : undefined;
  }

  /** Whether a new request is one that has already arrived by another fork. True leads to 482. */
  isForked(request: SipRequest): boolean {
    return this.subscriptions.has(keyOf(request));
  }

  /** Sets when a subscription ends, at first and at each refresh. */
  extend(subscription: Subscription, seconds: number): void {
    subscription.grantedSeconds = seconds;
    subscription.expiresAt = this.context.clock.now() + seconds * SECOND;
  }

  #begin(request: SipRequest, link: Link, offered: EventPackage, requester: string): Subscription {
    if (this.isForked(request)) throw new SipRefusal(482, 'This subscription has already been made. Do not fork.');
    if (this.subscriptions.size >= this.context.limits.subscribers) {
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

  #resume(request: SipRequest, requester: string): Subscription {
    const known = this.existing(request, requester);
    if (!known) throw new SipRefusal(481, 'There is no such subscription. It may have ended.');
    if (cseqOf(request) <= known.remoteCSeq) throw new SipRefusal(500, 'CSeq must rise within a dialog.');
    return known;
  }
}
