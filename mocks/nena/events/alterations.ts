/** What the faults and dialects of the SIP events are made with. */
import { header, isRequest, withHeaders, type HeaderChanges, type SipRequest } from '../../../formats/sip/index.js';
import { variantsOf, type Alteration } from '../../host/definition.js';
import type { Parts } from '../parts.js';
import type { Finding, Subscription } from './reference/model.js';

type Change = Alteration<Parts>;

export const { fault, dialect } = variantsOf<Parts>('nena-events', 'events-');

/** Changes the fields of each 2xx to a SUBSCRIBE. */
export const inAcceptance =
  (changes: (subscription: Subscription, field: (name: string) => string) => HeaderChanges): Change =>
  (reference) => ({
    sipSubscribe(request, link) {
      const { response, subscription } = reference.sipSubscribe(request, link);
      const fields = subscription ? changes(subscription, (name) => header(response, name) ?? '') : {};
      return { subscription, response: withHeaders(response, fields) };
    },
  });

/** Changes the fields of each NOTIFY. */
export const inNotify =
  (changes: (field: (name: string) => string) => HeaderChanges): Change =>
  (reference) => ({
    sipNotifyRequest(...parts): SipRequest {
      const request = reference.sipNotifyRequest(...parts);
      return withHeaders(
        request,
        changes((name) => header(request, name) ?? ''),
      );
    },
  });

export const inReport =
  (change: (body: Record<string, unknown>, finding: Finding) => Record<string, unknown>): Change =>
  (reference) => ({ gapBody: (finding) => change(reference.gapBody(finding), finding) });

export const inFindings =
  (change: (finding: Finding) => Finding | Finding[]): Change =>
  (reference) => ({ gapFindings: () => reference.gapFindings().flatMap(change) });

/** Changes the text of each NOTIFY's body. */
export const inBody =
  (change: (body: string) => string): Change =>
  (reference) => ({
    sipSend: (message, ...rest) =>
      reference.sipSend(isRequest(message) ? { ...message, body: change(message.body) } : message, ...rest),
  });
