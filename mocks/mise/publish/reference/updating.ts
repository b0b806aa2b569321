/** The position update, which adds to a track. */
import { MISE } from '../../../../formats/mise/namespaces.js';
import { isoDateTime, SECOND } from '../../../../formats/time.js';
import { declare, element, leaf, toXml, XmlElement } from '../../../../formats/xml/index.js';
import { status } from '../../../host/responses.js';
import type { Account } from '../../core/accounts.js';
import type { Core } from '../../core/index.js';
import type { Call, Fix, RecordKey, StoredRecord } from '../../core/model.js';
import { instantIn } from '../../core/record.js';
import { Refusal, refuseDefects } from '../../core/refusal.js';
import { KEY_PARAMETERS, noSuchRecord } from '../../core/request.js';

/** `gml:id` and `s:id`, as the mock writes them. They share one space of values within a record. */
const ID_ATTRIBUTE = /( [^\s<>="]+:id=")([^"]*)"(?=[^<>]*>)/g;

const idsIn = (xml: string): string[] => [...xml.matchAll(ID_ATTRIBUTE)].map(([, , id = '']) => id.trim());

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

export class Updating {
  constructor(private readonly core: Core) {}

  update(call: Call, caller: Account): Response {
    if (this.core.requests.readType(call) !== 'pos')
      throw new Refusal('unknown-type', 'Only pos records take position updates.');
    const type = this.core.entitlement.permittedType(call, caller, 'publishes');
    const key = this.core.requests.readKey(type, this.core.requests.readValues(call, KEY_PARAMETERS));
    const document = this.core.documents.readDocument(call.body);
    refuseDefects(this.core.documents.inspectUpdate(document));
    const record = this.recordToUpdate(key, caller);
    const fixes = document.records.flatMap((update) => this.applyUpdate(record, update));
    const times = fixes.map(({ time }) => time).sort((a, b) => a - b);
    const period = { from: times[0] ?? this.core.clock.now(), to: times.at(-1) ?? this.core.clock.now() };
    return status(204, { Location: this.core.links.locationOf(call, key, period) });
  }

  recordToUpdate(key: RecordKey, caller: Account): StoredRecord {
    if (key.entityId !== caller.entityId) {
      throw new Refusal('not-the-provider', `Only your own records can be updated: use entityid=${caller.entityId}`);
    }
    const record = this.core.repository.lookUp(key);
    if (!record) throw noSuchRecord(key);
    return record;
  }

  /** Stores what an update brings, and returns its positions. */
  applyUpdate(record: StoredRecord, update: XmlElement): Fix[] {
    const time = this.defaultTime();
    const fixes = update.all('mda:Position', MISE).map((position) => {
      const fix = this.core.records.readFix(position, toXml(withTime(position, time)));
      return { ...fix, time: instantIn(position.first('mda:PositionDateTime', MISE)) ?? time };
    });
    this.core.repository.appendFixes(record, fitIntoTrack(fixes, record, this.core.repository.wholeTrack(record)));
    return fixes;
  }

  /** The time for a position that has none. */
  defaultTime(): number {
    return Math.floor(this.core.clock.now() / SECOND) * SECOND;
  }
}
