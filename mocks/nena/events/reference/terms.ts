/** What a SUBSCRIBE asks for, and what it is granted. */
import { messageOf } from '../../../../formats/errors.js';
import { ELEMENT_STATE, GAP_OVERLAP } from './packages.js';
import {
  header,
  headerList,
  parseParameterised,
  parseSeconds,
  type SipRequest,
} from '../../../../formats/sip/index.js';
import { parseXml, type XmlElement } from '../../../../formats/xml/index.js';
import type { Limits } from '../../../host/limits.js';
import { xmlExcess } from '../../../host/xml-limits.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import { SipRefusal, type EventPackage, type Rates } from './model.js';

export const FILTER_TYPE = 'application/simple-filter+xml';
const FILTERS = { f: 'urn:ietf:params:xml:ns:simple-filter' };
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

export class Terms {
  constructor(private readonly limits: Limits) {}

  packages(): EventPackage[] {
    return [ELEMENT_STATE, GAP_OVERLAP];
  }

  /** The header that lists the packages. */
  allowEvents(): Record<string, string> {
    const names = this.packages().map(({ event }) => event);
    return { 'Allow-Events': names.join(', ') };
  }

  /** By the name in Event. Undefined leads to 489. */
  packageNamed(name: string): EventPackage | undefined {
    return this.packages().find(({ event }) => event === name);
  }

  /** The NotifyPermissions policy. False leads to 603. */
  permits(requester: string, _offered: EventPackage): boolean {
    return requester !== CLIENT_NAMES.restricted;
  }

  /** The seconds granted. `asked` is absent when there is no Expires. */
  grant({ defaultSeconds, mostSeconds }: EventPackage, asked = defaultSeconds): number {
    if (asked === 0 || asked >= LEAST_SECONDS) return Math.min(asked, mostSeconds);
    throw new SipRefusal(423, `Subscribe for ${LEAST_SECONDS} seconds or more.`, { 'Min-Expires': LEAST_SECONDS });
  }

  /** Refuses an Accept that leaves out the package's media type. */
  checkAccept(request: SipRequest, { mediaType }: EventPackage): void {
    const fitting = [typeOf(mediaType), 'application/*', '*/*'];
    if (header(request, 'Accept') === undefined) return;
    if (headerList(request, 'Accept').some((range) => fitting.includes(typeOf(range)))) return;
    throw new SipRefusal(406, `Accept must allow ${mediaType}.`);
  }

  /**
   * Called when there is a body.
   * A filter selects by XPath, which finds nothing in JSON. So a sound one is accepted and changes nothing.
   */
  checkFilter(request: SipRequest): void {
    if (typeOf(header(request, 'Content-Type')) !== FILTER_TYPE) {
      throw new SipRefusal(415, 'The body of a SUBSCRIBE must be a filter.', { Accept: FILTER_TYPE });
    }
    const excess = xmlExcess(Buffer.from(request.body), this.limits);
    if (excess) throw new SipRefusal(488, `The filter ${excess}.`);
    if (!filterIn(request.body).is('f:filter-set', FILTERS)) {
      throw new SipRefusal(488, `The filter's root must be filter-set in ${FILTERS.f}.`);
    }
  }

  rates(request: SipRequest): Rates {
    const [most, least] = [rateIn(request, 'max-rate'), rateIn(request, 'min-rate')];
    return { 'max-rate': most, 'min-rate': least && Math.min(least, most ?? least, HIGHEST_MIN_RATE) };
  }
}
