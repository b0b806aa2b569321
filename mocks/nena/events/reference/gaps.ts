/** Gaps and overlaps between the boundaries of one layer (i3 4.3.4). */
import type { Rect64 } from 'clipper2-ts';
import type { Geometry } from '../../../../formats/geopackage/model.js';
import { clipper, type Rings } from '../../../../formats/nena/areas.js';
import {
  bridged,
  common,
  grid,
  minus,
  piecesOf,
  rimOf,
  sizeOf,
  squareMetresOf,
  unite,
  withoutHoles,
  type Shape,
} from './shapes.js';

export interface Outline {
  shape: Shape;
  box: Rect64;
  /** Half the width of the widest open strip beside it that counts as a gap, in grid steps. */
  reach: number;
}

export interface Flaw<Boundary> {
  gap: boolean;
  /** The outer ring, then any holes. */
  rings: Rings;
  squareMetres: number;
  /** The boundaries that overlap, or that lie around the gap. */
  between: Boundary[];
}

/** A hundredth of a degree. */
const LONGEST_REACH = 100_000;
const REACH_PER_SIDE = 0.1;
/** Of an open strip's border: how much must lie along boundaries, and how much along others than its main neighbour. */
const FLANKED = 0.8;
const SECOND_FLANK = 0.2;
/** Less of a border than this is a touch at a corner. */
const CORNER = 0.002;

export function outlineOf(geometry: Geometry): Outline {
  const shape = unite(grid.paths([geometry]));
  const reach = Math.min(LONGEST_REACH, Math.round(Math.sqrt(sizeOf(shape)) * REACH_PER_SIDE));
  return { shape, box: clipper().getBoundsPaths(shape), reach };
}

function meet(a: Rect64, b: Rect64, margin = 0): boolean {
  return Math.max(a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom) <= margin;
}

/** Groups that are too far apart to have a gap or an overlap between them, each in the order given. */
export function neighbourhoods<Boundary extends Outline>(boundaries: readonly Boundary[]): Boundary[][] {
  const left = new Set(boundaries);
  const groups: Boundary[][] = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const { box, reach } of group) {
      for (const other of left) {
        if (!meet(box, other.box, reach + other.reach)) continue;
        group.add(other);
        left.delete(other);
      }
    }
    groups.push(boundaries.filter((each) => group.has(each)));
  }
  return groups;
}

function flawOf<Boundary>(gap: boolean, piece: Shape, between: Boundary[]): Flaw<Boundary> {
  const rings = grid.rings(piece);
  return { gap, rings, squareMetres: squareMetresOf(rings), between };
}

/** The share of a piece's border that lies along or inside each boundary. */
function bordersOf<Boundary extends Outline>(piece: Shape, boundaries: readonly Boundary[]): Map<Boundary, number> {
  const rim = rimOf(piece);
  const [box, whole] = [clipper().getBoundsPaths(rim), sizeOf(rim)];
  const shares = boundaries
    .filter((each) => meet(each.box, box))
    .map((each) => [each, sizeOf(common(rim, each.shape)) / whole] as const);
  return new Map(shares.filter(([, share]) => share > CORNER));
}

/** Tells a strip between boundaries from a bay in one of them, and from a corner of the open outside. */
function isFlanked(piece: Shape, boundaries: readonly Outline[]): boolean {
  const shares = [...bordersOf(piece, boundaries).values()];
  const total = shares.reduce((sum, share) => sum + share, 0);
  return total >= FLANKED && total - Math.max(...shares) >= SECOND_FLANK;
}

export function overlapsAmong<Boundary extends Outline>(boundaries: readonly Boundary[]): Flaw<Boundary>[] {
  return boundaries.flatMap((one, index) =>
    boundaries
      .slice(index + 1)
      .filter((other) => meet(one.box, other.box, -1))
      .flatMap((other) => piecesOf(common(one.shape, other.shape)).map((piece) => flawOf(false, piece, [one, other]))),
  );
}

/** Ground that no boundary covers, though they enclose it or flank it, or it is in an area that they have `toCover`. */
export function gapsAmong<Boundary extends Outline>(
  boundaries: readonly Boundary[],
  toCover: readonly Boundary[] = [],
): Flaw<Boundary>[] {
  const covered = unite(...boundaries.map(({ shape }) => shape));
  const inside = withoutHoles(unite(covered, ...toCover.map(({ shape }) => shape)));
  const reach = boundaries.map((each) => each.reach).sort((a, b) => a - b)[boundaries.length >> 1] ?? 0;
  const openings = boundaries.length > 1 ? piecesOf(minus(withoutHoles(bridged(covered, reach)), inside)) : [];
  const strips = openings.filter((piece) => isFlanked(piece, boundaries));
  return piecesOf(minus(unite(inside, ...strips), covered)).map((piece) => {
    const owners = toCover.filter(({ shape }) => piecesOf(common(piece, shape)).length > 0);
    return flawOf(true, piece, [...bordersOf(piece, boundaries).keys(), ...owners]);
  });
}
