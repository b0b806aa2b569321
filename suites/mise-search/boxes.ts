import type { Specimen } from '../mise/drafts.js';
import type { StandIn } from './given.js';

/** Upper left and lower right. */
export type Box = Record<'ulat' | 'ulng' | 'llat' | 'llng', number>;

const MARGIN = 0.1;

const rounded = (degrees: number): number => Number(degrees.toFixed(4));

/** Covers every position, so it finds the record whichever of them the server goes by. */
export function boxAround({ positions }: Specimen): Box {
  const [lats, lngs] = [positions.map(({ lat }) => lat), positions.map(({ lng }) => lng)];
  return {
    ulat: rounded(Math.max(...lats) + MARGIN),
    ulng: rounded(Math.min(...lngs) - MARGIN),
    llat: rounded(Math.min(...lats) - MARGIN),
    llng: rounded(Math.max(...lngs) + MARGIN),
  };
}

/** Just north of every position. */
export function boxBeside(record: Specimen): Box {
  const box = boxAround(record);
  return { ...box, llat: box.ulat, ulat: rounded(box.ulat + 1) };
}

export const WITH_POSITIONS: StandIn = {
  description: 'with positions away from the poles and the antimeridian',
  suits: ({ positions }) =>
    positions.length > 0 && positions.every(({ lat, lng }) => Math.abs(lat) < 85 && Math.abs(lng) < 179),
};
