import { ELEMENT_STATE } from '../reference/packages.js';
import {
  canonicalName,
  COMPACT_NAMES,
  header,
  isRequest,
  responseTo,
  withHeaders,
  writeMessage,
  type SipMessage,
} from '../../../../formats/sip/index.js';
import { HOUR, isoDateTime } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { together } from '../../../host/parts.js';
import { dialect, inAcceptance, inBody, inFindings, inNotify, inReport } from '../alterations.js';
import { SipRefusal } from '../reference/model.js';

const LETTERS = new Map([...COMPACT_NAMES].map(([letter, name]) => [name, letter]));
const ROUTE = '<sips:proxy.invalid;lr>';

function compacted(message: SipMessage): SipMessage {
  const { headers } = withHeaders(message, { 'Content-Length': 0 });
  return {
    ...message,
    headers: headers.map(([name, value]) => [LETTERS.get(canonicalName(name)) ?? name.toUpperCase(), value]),
  };
}

const sipDialects: Variant[] = [
  dialect('notify-comes-first', 'The first NOTIFY overtakes the 200.', (reference) => ({
    send(message, link, subscription) {
      if (isRequest(message) || !subscription) reference.send(message, link, subscription);
      else setImmediate(() => reference.send(message, link, subscription));
    },
  })),
  dialect('trying-comes-first', 'A 100 and a keep-alive come before each answer.', (reference) => ({
    answer(request, link) {
      link.write(`${writeMessage(withHeaders(responseTo(request, 100), { To: header(request, 'To') }))}\r\n`);
      return reference.answer(request, link);
    },
  })),
  dialect('headers-are-compact', 'Header names are compact, or in capitals.', (reference) => ({
    send: (message, ...rest) => reference.send(compacted(message), ...rest),
  })),
  dialect('link-is-its-own', "Each NOTIFY goes on a connection to the subscriber's Contact.", (_, live) => ({
    linkTo: (subscription) => live.dial(subscription),
  })),
  dialect(
    'link-is-record-routed',
    'A proxy stays in the dialog, and a request that leaves it out is lost.',
    together(
      inAcceptance(() => ({ 'Record-Route': ROUTE })),
      inNotify(() => ({ 'Record-Route': ROUTE })),
      (reference) => ({
        existing: (request, requester) =>
          header(request, 'Route') === ROUTE ? reference.existing(request, requester) : undefined,
      }),
    ),
  ),
  dialect('grant-is-shortened', 'No subscription lasts over twelve hours.', (reference) => ({
    grant: (offered, asked) => Math.min(reference.grant(offered, asked), 12 * 3600),
  })),
  dialect('grant-is-a-day-and-a-half', 'No subscription lasts over 36 hours.', (reference) => ({
    grant: (offered, asked) => Math.min(reference.grant(offered, asked), 36 * 3600),
  })),
  dialect('grant-is-an-hour-or-more', 'A request for less than an hour gets 423.', (reference) => ({
    grant(offered, asked) {
      if (asked && asked < 3600) throw new SipRefusal(423, 'Too brief.', { 'Min-Expires': 3600 });
      return reference.grant(offered, asked);
    },
  })),
  dialect('starts-pending', 'The first NOTIFY says pending, and has no body.', (reference, live) => ({
    confirm(subscription) {
      const link = subscription.localCSeq === 0 && subscription.grantedSeconds > 0 && live.linkTo(subscription);
      const pending = { 'Subscription-State': `pending;expires=${subscription.grantedSeconds}` };
      if (link) live.send(withHeaders(live.notifyRequest(subscription, link), pending), link, subscription);
      reference.confirm(subscription);
    },
  })),
  dialect('rate-is-ignored', 'max-rate is accepted, and changes nothing.', () => ({ rates: () => ({}) })),
];

const bodyDialects: Variant[] = [
  dialect('state-is-wrapped', 'The state is in elementState, with an elementDomain.', () => ({
    elementStateBody: (state) => ({ elementState: { elementDomain: 'si.plumbline.example', ...state } }),
  })),
  dialect('state-is-left-out', 'An ECRF offers no ElementState.', (reference) => ({
    packages: () => reference.packages().filter(({ event }) => event !== ELEMENT_STATE.event),
  })),
  dialect(
    'members-are-plural',
    'The lists are called agencies and layers.',
    inReport(({ agency, layer, ...rest }) => ({ ...rest, agencies: agency, layers: layer })),
  ),
  dialect(
    'members-are-repeated',
    'The key agency comes once for each agency.',
    inBody((body) =>
      body.replace(/"agency":\[([^\]]*)\]/, (_, list: string) =>
        list
          .split(',')
          .map((each) => `"agency":${each}`)
          .join(),
      ),
    ),
  ),
  dialect(
    'each-layer-has-a-report',
    'Each layer gets a report to itself.',
    inFindings((each) => each.layers.map((layer) => ({ ...each, key: `${each.key} ${layer}`, layers: [layer] }))),
  ),
  dialect(
    'present-gap-is-dated',
    'A gap that exists has a dateTime in the past.',
    inReport((body) => ({ ...body, dateTime: body.dateTime ?? isoDateTime(Date.now() - HOUR) })),
  ),
  dialect(
    'media-type-has-a-charset',
    'The media type is in capitals, with a charset.',
    inNotify((field) =>
      field('Content-Type') ? { 'Content-Type': `${field('Content-Type').toUpperCase()}; charset=utf-8` } : {},
    ),
  ),
];

export const eventDialects: Variant[] = [...sipDialects, ...bodyDialects];
