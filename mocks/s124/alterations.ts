/** The common shapes of faults and dialects. */
import type { Property } from '../../formats/s124/message.js';
import type { XmlElement } from '../../formats/xml/index.js';
import { defineVariants } from '../host/variant.js';
import { together as combined, type Alteration, type PartsOf } from '../host/parts.js';
import { About } from './reference/about.js';
import { Catalogue } from './reference/catalogue.js';
import { Consumers } from './reference/consumers.js';
import { Filters } from './reference/filters.js';
import { Getting } from './reference/getting.js';
import { LifeCycle } from './reference/life-cycle.js';
import { Loading } from './reference/loading.js';
import { Matching } from './reference/matching.js';
import { Messages, type Draft } from './reference/messages.js';
import type { Call, Criterion, Endpoint, Entry, Filter, FilterUse } from './reference/model.js';
import { Polling } from './reference/polling.js';
import { Publishing } from './reference/publishing.js';
import { Queues } from './reference/queues.js';
import { Refusal, type Reason } from './reference/refusal.js';
import { Routing } from './reference/routes.js';
import { Sessions } from './reference/sessions.js';
import { Signing } from './reference/signing.js';
import { Subscribing } from './reference/subscribing.js';
import { Subscriptions } from './reference/subscriptions.js';
import { Time } from './reference/time.js';
import { Uploading } from './reference/uploading.js';

const CLASSES = [
  Time,
  Consumers,
  Signing,
  Messages,
  Sessions,
  LifeCycle,
  Catalogue,
  Filters,
  Matching,
  Getting,
  Queues,
  Subscriptions,
  Uploading,
  Publishing,
  Loading,
  Polling,
  Subscribing,
  About,
  Routing,
] as const;

type Parts = PartsOf<typeof CLASSES>;
export type Alter = Alteration<Parts>;

export const { fault, dialect } = defineVariants('s124', CLASSES);
export const together = combined<Parts>;

export const ANY = /./;
export const UPLOAD = /^uploadData$/;
export const GET = /^getS124Information$/;
export const STATUS = /^getDatasetStatus$/;
export const LIST = /^getAccessibleInformation$/;

/** Changes the messages of some operations before they are signed. */
export function onDraft(operations: RegExp, edit: (draft: Draft, live: Parts) => Partial<Draft>): Alter {
  return (reference, live) => ({
    compose: (draft) =>
      reference.compose(operations.test(draft.operation ?? '') ? { ...draft, ...edit(draft, live) } : draft),
  });
}

/** Changes each property with that key, in any message. `undefined` removes it. */
export function onProperty(key: string | RegExp, edit: (property: Property) => Partial<Property> | undefined): Alter {
  const edited = (property: Property): Property[] => {
    if (typeof key === 'string' ? key !== property.key : !key.test(property.key)) return [property];
    const changes = edit(property);
    return changes ? [{ ...property, ...changes }] : [];
  };
  return onDraft(ANY, ({ properties }) => ({ properties: properties?.flatMap(edited) }));
}

export function onEnvelope(edit: (envelope: XmlElement) => XmlElement): Alter {
  return (reference) => ({ envelope: (content) => edit(reference.envelope(content)) });
}

/** Changes the text of every message before it is signed. */
export function onText(edit: (xml: string) => string): Alter {
  return (reference) => ({ serialize: (envelope) => edit(reference.serialize(envelope)) });
}

/** Changes the envelope's own signature value. */
export function onSignature(edit: (value: string) => string): Alter {
  const value = /(?<=<digitalSignatureValue>)[^<]+(?=<\/digitalSignatureValue>)/;
  return (reference) => ({ sign: (xml) => reference.sign(xml).replace(value, edit) });
}

/** Changes an endpoint's successful replies. */
export function onReply(endpoint: Endpoint, edit: (reply: Response, call: Call, live: Parts) => Response): Alter {
  return (reference, live) => ({
    async answer(call) {
      const reply = await reference.answer(call);
      return call.endpoint === endpoint && reply.ok ? edit(reply, call, live) : reply;
    },
  });
}

export function withContentType(type: string): Alter {
  return () => ({ respondWith: (xml) => new Response(xml, { headers: { 'Content-Type': type } }) });
}

export function refusesWith(reasons: readonly Reason[], status: number): Alter {
  return (reference) => ({
    refuse: (refusal, call) =>
      reference.refuse(
        reasons.includes(refusal.reason) ? new Refusal(refusal.reason, refusal.message, status) : refusal,
        call,
      ),
  });
}

/** The result of `attempt`, or of `otherwise` when it is refused. */
export function unlessRefused<T>(attempt: () => T, otherwise: (refusal: Refusal) => T): T {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return otherwise(error);
    throw error;
  }
}

export function onFilter(use: FilterUse, edit: (filter: Filter) => Filter): Alter {
  return (reference) => ({
    readFilter: (request, actual) =>
      (actual === use ? edit : (same: Filter) => same)(reference.readFilter(request, actual)),
  });
}

export const ignores = (use: FilterUse, criterion: Criterion): Alter =>
  onFilter(use, (filter) => ({ ...filter, [criterion]: undefined }));

/** Judges one criterion of one operation in another way. */
export function judges<Name extends Criterion>(
  use: FilterUse,
  criterion: Name,
  test: (entry: Entry, value: NonNullable<Filter[Name]>, live: Parts) => boolean,
): Alter {
  return (reference, live) => ({
    matches(entry, filter, actual) {
      const value = filter[criterion];
      if (actual !== use || value === undefined) return reference.matches(entry, filter, actual);
      return test(entry, value, live) && reference.matches(entry, { ...filter, [criterion]: undefined }, actual);
    },
  });
}

/** Sends nothing for some datasets. */
export function withholds(test: (entry: Entry, affected: readonly Entry[]) => boolean): Alter {
  return (reference) => ({
    isCovered: (subscription, entry, affected) =>
      !test(entry, affected) && reference.isCovered(subscription, entry, affected),
  });
}

/** Holds each dataset back for a while. */
export function delaysDelivery(ms: number): Alter {
  return (reference, live) => {
    const heldBack = new Set<string>();
    return {
      enqueue(sessions, channel, parcel) {
        reference.enqueue(sessions, channel, parcel);
        if (!parcel.xml.includes('<composedOf>')) return;
        heldBack.add(parcel.messageId);
        setTimeout(() => {
          heldBack.delete(parcel.messageId);
          for (const session of sessions) live.wake(session);
        }, ms).unref();
      },
      peek(session, channel) {
        const next = reference.peek(session, channel);
        return next && heldBack.has(next.messageId) ? undefined : next;
      },
    };
  };
}
