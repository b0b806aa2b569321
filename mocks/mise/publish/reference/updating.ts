/** The position update, which adds to a track. */
import { MISE } from '../../../../formats/mise/namespaces.js';
import { isoDateTime, SECOND } from '../../../../formats/time.js';
import { declare, element, leaf, toXml, XmlElement } from '../../../../formats/xml/index.js';
import { status } from '../../../host/responses.js';
import type { Account } from '../../core/accounts.js';
import type { Call, Fix, Period, RecordKey, StoredRecord } from '../../core/model.js';
import type { Parts } from '../../parts.js';
import { instantIn } from '../../core/record.js';
import { Refusal, refuseDefects } from '../../core/refusal.js';
import { KEY_PARAMETERS, quote } from '../../core/request.js';
import type { Endpoint } from '../../core/routes.js';

export interface UpdatingParts {
  update: Endpoint;
  recordToUpdate(key: RecordKey, caller: Account): StoredRecord;
  /** Stores what an update brings, and returns its positions. */
  applyUpdate(record: StoredRecord, update: XmlElement): Fix[];
  /** The time for a position that has none. */
  defaultTime(): number;
  locationOf(call: Call, key: RecordKey, period: Period): string;
}

/** `gml:id` and `s:id`, as the mock writes them. They share one space of values within a record. */
const ID_ATTRIBUTE = /( [^\s<>="]+:id=")([^"]*)"(?=[^<>]*>)/g;

const idsIn = (xml: string): string[] => [...xml.matchAll(ID_ATTRIBUTE)].map(([, , id = '']) => id.trim());

export function noSuchRecord({ type, entityId, recordId }: RecordKey): Refusal {
  return new Refusal('no-such-record', `No ${type} record ${quote(recordId)} of ${quote(entityId)} is available.`);
}

function withTime(position: XmlElement, time: number): XmlElement {
  if (instantIn(position.first('mda:PositionDateTime', MISE)) !== undefined) return position;
  const others = position.children.filter((node) => !(node instanceof XmlElement && node.is('*:PositionDateTime')));
  const { mda, nc } = MISE;
  const stamp = element('mda:PositionDateTime', declare({ mda, nc }), leaf('nc:DateTime', isoDateTime(time)));
  return position.with({ children: [...others, stamp] });
}

/** Drops what a retry sends again, and renames any other id that the record already has, so that it stays valid. */
function fitIntoTrack(fixes: readonly Fix[], record: StoredRecord, track: readonly Fix[]): Fix[] {
  const taken = new Set([record.opening, ...track.map(({ xml }) => xml)].flatMap(idsIn));
  const signature = ({ time, lat, lng }: Fix): string => `${time} ${lat} ${lng}`;
  const known = new Set(track.map(signature));
  const isRepeat = (fix: Fix): boolean => known.has(signature(fix)) && idsIn(fix.xml).every((id) => taken.has(id));
  const freeId = (id: string): string => {
    let free = id;
    for (let suffix = taken.size; taken.has(free); suffix++) free = `${id}-${suffix}`;
    taken.add(free);
    return free;
  };
  const rename = (xml: string): string =>
    xml.replace(ID_ATTRIBUTE, (_, name: string, id: string) => `${name}${freeId(id.trim())}"`);
  return fixes.filter((fix) => !isRepeat(fix)).map((fix) => ({ ...fix, xml: rename(fix.xml) }));
}

export function updating(live: Parts): UpdatingParts {
  return {
    update(call, caller) {
      if (live.readType(call) !== 'pos') throw new Refusal('unknown-type', 'Only pos records take position updates.');
      const type = live.permittedType(call, caller, 'publishes');
      const key = live.readKey(type, live.readValues(call, KEY_PARAMETERS));
      const document = live.readDocument(call.body);
      refuseDefects(live.inspectUpdate(document));
      const record = live.recordToUpdate(key, caller);
      const fixes = document.records.flatMap((update) => live.applyUpdate(record, update));
      const times = fixes.map(({ time }) => time).sort((a, b) => a - b);
      const period = { from: times[0] ?? live.now(), to: times.at(-1) ?? live.now() };
      return status(204, { Location: live.locationOf(call, key, period) });
    },

    recordToUpdate(key, caller) {
      if (key.entityId !== caller.entityId) {
        throw new Refusal('not-the-provider', `Only your own records can be updated: use entityid=${caller.entityId}`);
      }
      const record = live.lookUp(key);
      if (!record) throw noSuchRecord(key);
      return record;
    },

    applyUpdate(record, update) {
      const time = live.defaultTime();
      const fixes = update.all('mda:Position', MISE).map((position) => {
        const fix = live.readFix(position, toXml(withTime(position, time)));
        return { ...fix, time: instantIn(position.first('mda:PositionDateTime', MISE)) ?? time };
      });
      live.appendFixes(record, fitIntoTrack(fixes, record, live.wholeTrack(record)));
      return fixes;
    },

    defaultTime: () => Math.floor(live.now() / SECOND) * SECOND,

    locationOf({ root }, { entityId, recordId }, { from, to }) {
      const window = `start=${isoDateTime(from)}&end=${isoDateTime(Math.ceil(to / SECOND) * SECOND)}`;
      return `${root}/positSearch/?${window}&RecordID=${encodeURIComponent(recordId)}&EntityID=${encodeURIComponent(entityId)}`;
    },
  };
}
