/** What every SIP request goes through (RFC 3261 8.2). Start reading here. */
import { messageOf } from '../../../../formats/errors.js';
import {
  header,
  headerList,
  isRequest,
  parseCSeq,
  parseSipUri,
  responseTo,
  type SipMessage,
  type SipRequest,
} from '../../../../formats/sip/index.js';
import type { Clock } from '../../../host/clock.js';
import type { Link } from './link.js';
import { refusalOf, SipRefusal, type Answer } from './model.js';
import type { Notifying } from './notifying.js';
import type { Subscribing } from './subscribing.js';
import { FILTER_TYPE, type Terms } from './terms.js';
import type { Transport } from './transport.js';

const ALLOW = 'SUBSCRIBE, OPTIONS';

export class Answering {
  constructor(
    private readonly clock: Clock,
    private readonly terms: Terms,
    private readonly subscribing: Subscribing,
    private readonly notifying: Notifying,
    private readonly transport: Transport,
  ) {}

  /** Every incoming message passes here. */
  receive(message: SipMessage, link: Link): void {
    if (!isRequest(message)) return link.answered(message);
    if (message.method === 'ACK') return;
    const answer = this.answer(message, link);
    this.transport.record(message, answer);
    this.transport.send(answer.response, link, answer.subscription);
    if (answer.subscription) this.notifying.confirm(answer.subscription);
  }

  /** Answers any request. A `SipRefusal` from the parts below it has become a response by now. */
  answer(request: SipRequest, link: Link): Answer {
    try {
      this.validate(request);
      return this.#byMethod(request, link);
    } catch (error) {
      if (error instanceof SipRefusal) return refusalOf(request, error);
      return { response: refusalOf(request, new SipRefusal(500, `The mock failed: ${messageOf(error)}`)).response };
    }
  }

  /** Refuses a request that is not fit to act on. */
  validate(request: SipRequest): void {
    const missing = ['Via', 'From', 'To', 'Call-ID', 'CSeq'].find((name) => !header(request, name));
    if (missing) throw new SipRefusal(400, `The request has no ${missing}.`);
    if (parseCSeq(header(request, 'CSeq'))?.method !== request.method) {
      throw new SipRefusal(400, "CSeq must be a number and the request's method.");
    }
    if (!parseSipUri(request.uri)) {
      throw new SipRefusal(/^sips?:/i.test(request.uri) ? 400 : 416, 'The Request-URI must be a SIP URI.');
    }
    const Unsupported = headerList(request, 'Require').join(', ');
    if (Unsupported) throw new SipRefusal(420, 'The mock has no SIP extension to require.', { Unsupported });
  }

  #byMethod(request: SipRequest, link: Link): Answer {
    if (request.method === 'SUBSCRIBE') return this.subscribing.subscribe(request, link);
    if (request.method === 'OPTIONS') {
      const fields = { Allow: ALLOW, Accept: FILTER_TYPE, Date: new Date(this.clock.now()).toUTCString() };
      return { response: responseTo(request, 200, { ...fields, ...this.terms.allowEvents() }) };
    }
    if (request.method === 'CANCEL') throw new SipRefusal(481, 'No request is waiting for its answer.');
    throw new SipRefusal(405, 'This is a notifier: use SUBSCRIBE.', { Allow: ALLOW });
  }
}
