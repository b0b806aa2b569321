/** The common shapes of faults and dialects. */
import { parseXml, toXml, type XmlElement, type XmlNode } from '../../../formats/xml/index.js';
import { together as combined, variantsOf, type Alteration, type Variant } from '../../host/definition.js';
import type { Box, Call, Criterion, Fix, Match, NewRecord, Operation, Query, RecordKey } from './model.js';
import type { Parts } from '../parts.js';
import { Refusal, type Defect, type Reason } from './refusal.js';
import { DECLARATION } from './replies.js';
import type { Values } from './request.js';
import type { Condition } from './tables.js';

export type Alter = Alteration<Parts>;
export type MiseVariant = Variant<Parts>;
/** Picks calls by their operation, or by any test. */
export type Calls = Operation | ((call: Call) => boolean);

export const { fault: publishFault, dialect } = variantsOf<Parts>('mise-publish');
export const { fault: searchFault } = variantsOf<Parts>('mise-search');

export const among = (calls: Calls, call: Call): boolean =>
  typeof calls === 'string' ? call.operation === calls : calls(call);
export const anyCall: Calls = () => true;
export const scopedPublish = ({ operation, url }: Call): boolean =>
  operation === 'publish' && /scope=/i.test(url.search);
export const keyText = ({ type, entityId, recordId }: RecordKey): string => JSON.stringify([type, entityId, recordId]);

export const together = combined<Parts>;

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

export function onQuery(edit: (query: Query, live: Parts) => Query): Alter {
  return (reference, live) => ({ readQuery: (type, values) => edit(reference.readQuery(type, values), live) });
}

export function onMatches(edit: (matches: Match[], query: Query, live: Parts) => Match[]): Alter {
  return (reference, live) => ({ matchesOf: (query, caller) => edit(reference.matchesOf(query, caller), query, live) });
}

/** Chooses the positions that a search shows from each whole track, which is given in the order of arrival. */
export function onTracks(choose: (track: Fix[], num: number) => Fix[]): Alter {
  return onMatches((matches, { num }, live) =>
    matches.map(({ record }) => ({ record, track: choose(live.wholeTrack(record), num) })),
  );
}

export function onBox(edit: (box: Box) => Box): Alter {
  return (reference) => ({
    readBox(values) {
      const box = reference.readBox(values);
      return box && edit(box);
    },
  });
}

/** Matches one kind of criterion in another way. `undefined` leaves a criterion as it was. */
export function matchedBy<Kind extends Criterion['kind']>(
  kind: Kind,
  condition: (criterion: Extract<Criterion, { kind: Kind }>) => Condition | undefined,
): Alter {
  return (reference) => ({
    conditionFor: (criterion) =>
      (criterion.kind === kind ? condition(criterion as Extract<Criterion, { kind: Kind }>) : undefined) ??
      reference.conditionFor(criterion),
  });
}

/** Replaces an entry's child of that name. */
export function inEntry(name: string, edit: (child: XmlElement, match: Match) => XmlNode | XmlNode[]): Alter {
  return (reference) => ({
    entryOf(call, match) {
      const entry = reference.entryOf(call, match);
      return entry.with({
        children: entry.elements.flatMap((child) => (child.name === name ? edit(child, match) : child)),
      });
    },
  });
}

export function inFeedHead(name: string, edit: (child: XmlElement, call: Call) => XmlElement[]): Alter {
  return (reference) => ({
    feedHead: (call) => reference.feedHead(call).flatMap((child) => (child.name === name ? edit(child, call) : child)),
  });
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

export const newestFirst = (track: readonly Fix[]): Fix[] => [...track].sort((a, b) => b.time - a.time);
