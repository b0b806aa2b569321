/** Whether a reply gives a record away, in whatever format and with whatever status. */
import type { Reply } from '../harness/index.js';
import type { Specimen } from '../common/mise/drafts.js';

/** Allows for coordinates that were rounded to three decimals. */
const TOLERANCE = 0.0006;

const isNear = (a: number | undefined, b: number): boolean => a !== undefined && Math.abs(a - b) < TOLERANCE;

/** KML may show a record as nothing but a place, and has the longitude first. */
function showsPlace(text: string, { positions }: Specimen): boolean {
  const numbers = (text.match(/-\d{1,3}(\.\d+)?/g) ?? []).map(Number);
  return positions.some(({ lat, lng }) =>
    numbers.some((each, at) => isNear(each, lat) && (isNear(numbers[at + 1], lng) || isNear(numbers[at - 1], lng))),
  );
}

/** A reply may repeat its question, so nothing that the URL holds counts. */
export function shows(reply: Reply, record: Specimen): boolean {
  const text = reply.text();
  const { VesselName, VesselMMSIText } = record.values;
  const askedById = reply.url.href.includes(record.id);
  // A check's records share a name, so that tells them apart only in a reply about one record.
  const marks = [askedById ? VesselName : record.id, record.type === 'pos' ? VesselMMSIText : undefined];
  return marks.some((mark) => mark !== undefined && text.includes(mark)) || showsPlace(text, record);
}
