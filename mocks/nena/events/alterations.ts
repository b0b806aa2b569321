/** What the faults and dialects of the SIP events are made with. */
import { header, isRequest, withHeaders, type HeaderChanges, type SipRequest } from '../../../formats/sip/index.js';
import { defineVariants } from '../../host/variant.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { Answering } from './reference/answering.js';
import { GapFinder } from './reference/gap-finder.js';
import { Identifying } from './reference/identifying.js';
import { Notifying } from './reference/notifying.js';
import { Subscribing } from './reference/subscribing.js';
import { Terms } from './reference/terms.js';
import { Topics } from './reference/topics.js';
import { Transport } from './reference/transport.js';
import type { Finding, Subscription } from './reference/model.js';

export const CLASSES = [Answering, GapFinder, Identifying, Notifying, Subscribing, Terms, Topics, Transport] as const;

export type Alter = Alteration<PartsOf<typeof CLASSES>>;

export const { fault, dialect } = defineVariants('nena-events', CLASSES, 'events-');

/** Changes the fields of each 2xx to a SUBSCRIBE. */
export const inAcceptance =
  (changes: (subscription: Subscription, field: (name: string) => string) => HeaderChanges): Alter =>
  (reference) => ({
    subscribe(request, link) {
      const { response, subscription } = reference.subscribe(request, link);
      const fields = subscription ? changes(subscription, (name) => header(response, name) ?? '') : {};
      return { subscription, response: withHeaders(response, fields) };
    },
  });

/** Changes the fields of each NOTIFY. */
export const inNotify =
  (changes: (field: (name: string) => string) => HeaderChanges): Alter =>
  (reference) => ({
    notifyRequest(...parts): SipRequest {
      const request = reference.notifyRequest(...parts);
      return withHeaders(
        request,
        changes((name) => header(request, name) ?? ''),
      );
    },
  });

export const inReport =
  (change: (body: Record<string, unknown>, finding: Finding) => Record<string, unknown>): Alter =>
  (reference) => ({ gapBody: (finding) => change(reference.gapBody(finding), finding) });

export const inFindings =
  (change: (finding: Finding) => Finding | Finding[]): Alter =>
  (reference) => ({ gapFindings: () => reference.gapFindings().flatMap(change) });

/** Changes the text of each NOTIFY's body. */
export const inBody =
  (change: (body: string) => string): Alter =>
  (reference) => ({
    send: (message, ...rest) =>
      reference.send(isRequest(message) ? { ...message, body: change(message.body) } : message, ...rest),
  });
