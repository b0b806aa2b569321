import { HOUR, isoDateTime } from '../../formats/time.js';
import { roundedDegrees, type Draft, type Drafts, type Specimen } from '../common/mise/drafts.js';
import type { StandIn } from './given.js';

/** Upper left and lower right. */
export type Box = Record<'ulat' | 'ulng' | 'llat' | 'llng', number>;

export type Period = Record<'start' | 'end', string>;

const MARGIN = 0.1;

/** Covers every position, so it finds the record whichever of them the server goes by. */
export function boxAround({ positions }: Specimen): Box {
  const [lats, lngs] = [positions.map(({ lat }) => lat), positions.map(({ lng }) => lng)];
  return {
    ulat: roundedDegrees(Math.max(...lats) + MARGIN),
    ulng: roundedDegrees(Math.min(...lngs) - MARGIN),
    llat: roundedDegrees(Math.min(...lats) - MARGIN),
    llng: roundedDegrees(Math.max(...lngs) + MARGIN),
  };
}

/** Just north of every position. */
export function boxBeside(record: Specimen): Box {
  const box = boxAround(record);
  return { ...box, llat: box.ulat, ulat: roundedDegrees(box.ulat + 1) };
}

/** How far inside and outside an edge the records lie. Whether the edge itself belongs to a box is not stated. */
export const STEP = 0.05;

export function at(draft: Drafts, lat: number, lng: number): Draft {
  return draft.position({ positions: [draft.point(1, { lat: Number(lat.toFixed(3)), lng: Number(lng.toFixed(3)) })] });
}

/** Records just inside two corners, and just outside each side. */
export function scatter(draft: Drafts, { ulat, ulng, llat, llng }: Box): { finds: Draft[]; misses: Draft[] } {
  const [lat, lng] = [ulat - STEP, ulng + STEP];
  return {
    finds: [at(draft, lat, lng), at(draft, llat + STEP, llng - STEP)],
    misses: [
      at(draft, ulat + STEP, lng),
      at(draft, llat - STEP, lng),
      at(draft, lat, ulng - STEP),
      at(draft, lat, llng + STEP),
    ],
  };
}

export function periodAround({ earliest, latest }: Specimen): Period {
  return { start: isoDateTime(earliest - HOUR), end: isoDateTime(latest + HOUR) };
}

export function periodAfter({ latest }: Specimen): Period {
  return { start: isoDateTime(latest + HOUR), end: isoDateTime(latest + 2 * HOUR) };
}

export const WITH_POSITIONS: StandIn = {
  description: 'with positions away from the poles and the antimeridian',
  suits: ({ positions }) =>
    positions.length > 0 && positions.every(({ lat, lng }) => Math.abs(lat) < 85 && Math.abs(lng) < 179),
};
