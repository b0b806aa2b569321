/** The URLs that replies give for reading a record. */
import { isoDateTime, SECOND } from '../../../formats/time.js';
import type { Call, Period, RecordKey } from './model.js';

export class Links {
  /** Where a record is retrieved. */
  linkTo(call: Call, { type, entityId, recordId }: RecordKey): string {
    // A record that only the scope reveals needs the scope to be retrieved as well.
    const scope = [...call.url.searchParams].find(([name]) => name.trim().toLowerCase() === 'scope');
    const pairs = [['entityid', entityId], ['recordid', recordId], ...(scope ? [scope] : [])];
    return `${call.root}/retrieve/${type}?${pairs.map((pair) => pair.map(encodeURIComponent).join('=')).join('&')}`;
  }

  /** Where the positions of an update are found. */
  locationOf({ root }: Call, { entityId, recordId }: RecordKey, { from, to }: Period): string {
    const window = `start=${isoDateTime(from)}&end=${isoDateTime(Math.ceil(to / SECOND) * SECOND)}`;
    return `${root}/positSearch/?${window}&RecordID=${encodeURIComponent(recordId)}&EntityID=${encodeURIComponent(entityId)}`;
  }
}
