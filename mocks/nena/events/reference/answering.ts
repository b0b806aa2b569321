/** What every SIP request goes through (RFC 3261 8.2). */
import { messageOf } from '../../../../formats/errors.js';
import {
  header,
  headerList,
  isRequest,
  parseAddress,
  parseCSeq,
  parseSipUri,
  responseTo,
  type SipMessage,
  type SipRequest,
} from '../../../../formats/sip/index.js';
import { clip } from '../../../../formats/text.js';
import type { MockContext } from '../../../host/definition.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import type { Parts } from '../../parts.js';
import type { Link } from './link.js';
import { SipRefusal, type Answer, type Subscription } from './model.js';
import { FILTER_TYPE } from './terms.js';

export interface SipAnsweringParts {
  /** Every incoming message passes here. */
  sipReceive(message: SipMessage, link: Link): void;
  /** Every outgoing message passes here. A NOTIFY comes with its subscription, and so does the 200 to a SUBSCRIBE. */
  sipSend(message: SipMessage, link: Link, subscription?: Subscription): void;
  /** Answers any request. A `SipRefusal` from the parts below it has become a response by now. */
  sipAnswer(request: SipRequest, link: Link): Answer;
  /** Refuses a request that is not fit to act on. */
  sipValidate(request: SipRequest): void;
  /** The name in the client's certificate or, where the mock has no TLS, the host in From. */
  sipRequester(request: SipRequest, link: Link): string;
}

const ALLOW = 'SUBSCRIBE, OPTIONS';

export const allowEvents = (live: Parts): Record<string, string> => ({
  'Allow-Events': live
    .sipPackages()
    .map(({ event }) => event)
    .join(', '),
});

export function refusalOf(request: SipRequest, { status, message, fields }: SipRefusal): Answer {
  const Warning = `399 plumbline "${clip(message, 200)
    .replace(/[^ -~]/g, '?')
    .replace(/["\\]/g, '\\$&')}"`;
  return { response: responseTo(request, status, { ...fields, Warning }), explanation: message };
}

export function sipAnswering(
  { certificates, clock }: MockContext,
  live: Parts,
  note: (request: SipRequest, answer: Answer) => void,
): SipAnsweringParts {
  function byMethod(request: SipRequest, link: Link): Answer {
    if (request.method === 'SUBSCRIBE') return live.sipSubscribe(request, link);
    if (request.method === 'OPTIONS') {
      const fields = { Allow: ALLOW, Accept: FILTER_TYPE, Date: new Date(clock.now()).toUTCString() };
      return { response: responseTo(request, 200, { ...fields, ...allowEvents(live) }) };
    }
    if (request.method === 'CANCEL') throw new SipRefusal(481, 'No request is waiting for its answer.');
    throw new SipRefusal(405, 'This is a notifier: use SUBSCRIBE.', { Allow: ALLOW });
  }

  return {
    sipReceive(message, link) {
      if (!isRequest(message)) return link.answered(message);
      if (message.method === 'ACK') return;
      const answer = live.sipAnswer(message, link);
      note(message, answer);
      live.sipSend(answer.response, link, answer.subscription);
      if (answer.subscription) live.sipConfirm(answer.subscription);
    },

    sipSend: (message, link) => link.write(message),

    sipAnswer(request, link) {
      try {
        live.sipValidate(request);
        return byMethod(request, link);
      } catch (error) {
        if (error instanceof SipRefusal) return refusalOf(request, error);
        return { response: refusalOf(request, new SipRefusal(500, `The mock failed: ${messageOf(error)}`)).response };
      }
    },

    sipValidate(request) {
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
    },

    sipRequester(request, { options: { connection, requester } }) {
      if (requester !== undefined) return requester;
      if (!certificates) return parseSipUri(parseAddress(header(request, 'From')).uri)?.host ?? CLIENT_NAMES.main;
      if (connection.cleartext) throw new SipRefusal(403, 'Use TLS, or start the mock with --http.');
      try {
        return live.authenticate(connection);
      } catch (error) {
        throw new SipRefusal(403, messageOf(error));
      }
    },
  };
}
