/** What a SUBSCRIBE asks for, and what it is granted. */
import { messageOf } from '../../../../formats/errors.js';
import { ELEMENT_STATE, GAP_OVERLAP } from '../../../../formats/nena/events.js';
import {
  header,
  headerList,
  parseParameterised,
  parseSeconds,
  type SipRequest,
} from '../../../../formats/sip/index.js';
import { parseXml, type XmlElement } from '../../../../formats/xml/index.js';
import type { MockContext } from '../../../host/definition.js';
import { xmlExcess } from '../../../host/xml-limits.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import type { Parts } from '../../parts.js';
import { SipRefusal, type EventPackage, type Rates } from './model.js';

export interface SipTermsParts {
  sipPackages(): EventPackage[];
  /** By the name in Event. Undefined leads to 489. */
  sipPackageNamed(name: string): EventPackage | undefined;
  /** The NotifyPermissions policy. False leads to 603. */
  sipPermits(requester: string, offered: EventPackage): boolean;
  /** The seconds granted. `asked` is absent when there is no Expires. */
  sipGrant(offered: EventPackage, asked: number | undefined): number;
  /** Refuses an Accept that leaves out the package's media type. */
  sipCheckAccept(request: SipRequest, offered: EventPackage): void;
  /** Called when there is a body. */
  sipCheckFilter(request: SipRequest): void;
  sipRates(request: SipRequest): Rates;
}

export const FILTER_TYPE = 'application/simple-filter+xml';
const FILTERS = { f: 'urn:ietf:params:xml:ns:simple-filter' };
const HOUR_SECONDS = 3600;
const LEAST_SECONDS = 60;
/** A subscriber cannot ask to be told the same thing more than once a second. */
const HIGHEST_MIN_RATE = 1;

const typeOf = (value: string | undefined): string => parseParameterised(value).value.toLowerCase();

export function askedSeconds(request: SipRequest): number | undefined {
  const text = header(request, 'Expires');
  const seconds = parseSeconds(text);
  if (text !== undefined && seconds === undefined) throw new SipRefusal(400, 'Expires must be a number of seconds.');
  return seconds;
}

function rateIn(request: SipRequest, name: keyof Rates): number | undefined {
  const text = parseParameterised(header(request, 'Event')).parameters.get(name);
  if (text === undefined) return undefined;
  if (/^\d{1,2}(\.\d{1,10})?$/.test(text) && Number(text) > 0) return Number(text);
  throw new SipRefusal(400, `${name} must be a number above 0 and below 100.`);
}

function filterIn(body: string): XmlElement {
  try {
    return parseXml(body);
  } catch (error) {
    throw new SipRefusal(488, `The filter is not XML: ${messageOf(error)}`);
  }
}

export function sipTerms({ limits }: MockContext, live: Parts): SipTermsParts {
  return {
    sipPackages: () => [
      { ...ELEMENT_STATE, defaultSeconds: HOUR_SECONDS, mostSeconds: 24 * HOUR_SECONDS },
      { ...GAP_OVERLAP, defaultSeconds: 24 * HOUR_SECONDS, mostSeconds: 96 * HOUR_SECONDS },
    ],

    sipPackageNamed: (name) => live.sipPackages().find(({ event }) => event === name),

    sipPermits: (requester) => requester !== CLIENT_NAMES.restricted,

    sipGrant({ defaultSeconds, mostSeconds }, asked = defaultSeconds) {
      if (asked === 0 || asked >= LEAST_SECONDS) return Math.min(asked, mostSeconds);
      throw new SipRefusal(423, `Subscribe for ${LEAST_SECONDS} seconds or more.`, { 'Min-Expires': LEAST_SECONDS });
    },

    sipCheckAccept(request, { mediaType }) {
      const fitting = [typeOf(mediaType), 'application/*', '*/*'];
      if (header(request, 'Accept') === undefined) return;
      if (headerList(request, 'Accept').some((range) => fitting.includes(typeOf(range)))) return;
      throw new SipRefusal(406, `Accept must allow ${mediaType}.`);
    },

    // A filter selects by XPath, which finds nothing in JSON. So a sound one is accepted and changes nothing.
    sipCheckFilter(request) {
      if (typeOf(header(request, 'Content-Type')) !== FILTER_TYPE) {
        throw new SipRefusal(415, 'The body of a SUBSCRIBE must be a filter.', { Accept: FILTER_TYPE });
      }
      const excess = xmlExcess(Buffer.from(request.body), limits);
      if (excess) throw new SipRefusal(488, `The filter ${excess}.`);
      if (!filterIn(request.body).is('f:filter-set', FILTERS)) {
        throw new SipRefusal(488, `The filter's root must be filter-set in ${FILTERS.f}.`);
      }
    },

    sipRates(request) {
      const [most, least] = [rateIn(request, 'max-rate'), rateIn(request, 'min-rate')];
      return { 'max-rate': most, 'min-rate': least && Math.min(least, most ?? least, HIGHEST_MIN_RATE) };
    },
  };
}
