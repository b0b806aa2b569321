/** The common shapes of faults and dialects, for every service. */
import { parseXml, toXml, type XmlElement } from '../../../formats/xml/index.js';
import { Clock } from '../../host/clock.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { Authentication, Credentials } from './authentication.js';
import { Documents } from './documents.js';
import { Entitlement } from './entitlement.js';
import { Links } from './links.js';
import type { Call, Match, NewRecord, Operation, RecordKey } from './model.js';
import { Records } from './record.js';
import { Refusal, type Defect, type Reason } from './refusal.js';
import { Refusals } from './refusals.js';
import { DECLARATION } from './replies.js';
import { Repository } from './repository.js';
import { Requests, type Values } from './request.js';
import { Router } from './routes.js';
import { where } from './tables.js';

/** The classes that the variants of any service may alter. */
export const CORE_CLASSES = [
  Clock,
  Router,
  Refusals,
  Requests,
  Authentication,
  Credentials,
  Entitlement,
  Documents,
  Records,
  Repository,
  Links,
] as const;
export type Parts = PartsOf<typeof CORE_CLASSES>;
export type Alter = Alteration<Parts>;

/** Picks calls by their operation, or by any test. */
export type Calls = Operation | ((call: Call) => boolean);

export const among = (calls: Calls, call: Call): boolean =>
  typeof calls === 'string' ? call.operation === calls : calls(call);
export const anyCall: Calls = () => true;
export const scopedPublish = ({ operation, url }: Call): boolean =>
  operation === 'publish' && /scope=/i.test(url.search);
export const oneTrack = ({ operation, url }: Call): boolean =>
  operation === 'positSearch' && /(record|entity)id=/i.test(url.search);
export const tracksInBox: Calls = (call) => call.operation === 'positSearch' && !oneTrack(call);
export const keyText = ({ type, entityId, recordId }: RecordKey): string => JSON.stringify([type, entityId, recordId]);

export function onCall(calls: Calls, edit: (call: Call) => Call): Alter {
  return (reference) => ({ answer: (call) => reference.answer(among(calls, call) ? edit(call) : call) });
}

/** Changes successful replies. */
export function onReply(calls: Calls, edit: (reply: Response, call: Call) => Response | Promise<Response>): Alter {
  return (reference) => ({
    async answer(call) {
      const reply = await reference.answer(call);
      return among(calls, call) && reply.ok ? edit(reply, call) : reply;
    },
  });
}

/** Sets a header of successful replies, or removes it. */
export function withHeader(calls: Calls, name: string, edit: (value: string, call: Call) => string | undefined): Alter {
  return onReply(calls, (reply, call) => {
    const value = edit(reply.headers.get(name) ?? '', call);
    if (value === undefined) reply.headers.delete(name);
    else reply.headers.set(name, value);
    return reply;
  });
}

export function rewritten(reply: Response, body: string, status = reply.status): Response {
  const headers = new Headers(reply.headers);
  if (!headers.has('transfer-encoding')) headers.set('Content-Length', String(Buffer.byteLength(body)));
  headers.delete('Transfer-Encoding');
  return new Response(body === '' ? null : body, { status, headers });
}

export function onBody(calls: Calls, edit: (body: string, call: Call) => string): Alter {
  return onReply(calls, async (reply, call) => rewritten(reply, edit(await reply.text(), call)));
}

export function onXml(calls: Calls, edit: (root: XmlElement) => XmlElement): Alter {
  return onBody(calls, (body) => (body.startsWith('<?xml') ? DECLARATION + toXml(edit(parseXml(body))) : body));
}

export function succeedsWith(calls: Calls, status: number, body = ''): Alter {
  return onReply(calls, (reply) => rewritten(reply, body, status));
}

/** Gives some refusals another status, or another reply. */
export function refusesWith(
  calls: Calls,
  reasons: readonly Reason[],
  instead: number | ((call: Call) => Response),
): Alter {
  return (reference) => ({
    refuse(refusal, call) {
      if (!among(calls, call) || !reasons.includes(refusal.reason)) return reference.refuse(refusal, call);
      if (typeof instead !== 'number') return instead(call);
      return reference.refuse(new Refusal(refusal.reason, refusal.message, instead), call);
    },
  });
}

/** The result of `attempt`, or of `otherwise` when it is refused for that reason. */
export function despite<T>(reason: Reason, attempt: () => T, otherwise: (refusal: Refusal) => T): T {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal && error.reason === reason) return otherwise(error);
    throw error;
  }
}

/** Lets one kind of defect pass, in batches and in updates. */
export function overlooks(reason: Reason): Alter {
  const others = (defects: Defect[]): Defect[] => defects.filter((defect) => defect.reason !== reason);
  return (reference) => ({
    inspectBatch: (document, type) => others(reference.inspectBatch(document, type)),
    inspectUpdate: (document) => others(reference.inspectUpdate(document)),
  });
}

export function onValues(calls: Calls, edit: (values: Values) => Values): Alter {
  return (reference) => ({
    readValues: (call, known) =>
      among(calls, call) ? edit(reference.readValues(call, known)) : reference.readValues(call, known),
  });
}

export function onRecord(edit: (record: NewRecord, live: Parts) => NewRecord): Alter {
  return (reference, live) => ({ readRecord: (...given) => edit(reference.readRecord(...given), live) });
}

/** Lets a save see the record that it replaces. */
export function onReplace(edit: (record: NewRecord, old: Match) => NewRecord | undefined): Alter {
  return (reference, live) => ({
    saveRecord(record) {
      const old = live.lookUp(record);
      const next = old ? edit(record, { record: old, track: live.wholeTrack(old) }) : record;
      if (next) reference.saveRecord(next);
    },
  });
}

export const positSearchServesExpired: Alter = (reference) => {
  let overlooking = false;
  return {
    purgeExpired: () => undefined,
    unexpired: () => (overlooking ? where('TRUE') : reference.unexpired()),
    answer(call) {
      overlooking = call.operation === 'positSearch';
      try {
        return reference.answer(call);
      } finally {
        overlooking = false;
      }
    },
  };
};
