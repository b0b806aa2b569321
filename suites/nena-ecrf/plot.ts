/** A patch in which the run draws boundaries that no real call meets: of a service of its own, or far out at sea. */
import type { Position } from 'geojson';
import type { Fields } from '../common/nena/data-options.js';
import { box, drawn, testBoundaryFields, type Ring } from '../common/nena/drawing.js';
import type { Known, KnownFeature } from '../common/nena/known.js';
import { offset } from '../common/nena/outline.js';
import { Planter } from '../common/nena/planter.js';
import type { Context } from '../harness/index.js';
import type { Ecrf } from './client.js';
import { TEST_BOUNDARIES } from './effects.js';
import { expectRoute, type Spot } from './spots.js';

export interface Site {
  service: string;
  layer: string;
  centre: Position;
  /** Metres in one step. A cell is ten steps square. */
  step: number;
  /** A real boundary of the agency that the site lies in. */
  like?: KnownFeature;
  /** Present for a site at sea: the other layers that each of its cells is entered in. */
  companions?: Pick<Site, 'layer' | 'service' | 'like'>[];
}

/** Each figure has a cell to itself, so that none disturbs another. */
const CELLS = [
  ...['marker', 'concave', 'hole', 'part', 'notImplemented', 'flawMarker', 'gap', 'smallGap', 'overlap'],
  ...['smallOverlap', 'inserted', 'renamed', 'moved', 'deleted', 'future', 'expired'],
] as const;
export type Cell = (typeof CELLS)[number];

const COLUMNS = 4;
const PITCH = 11;
/** From the centre to the farthest corner, in steps. */
export const SITE_RADIUS = (COLUMNS * PITCH * Math.SQRT2) / 2;

export const WHOLE = box(0, 0, 10, 10);
export const WEST = box(0, 0, 5, 10);
export const EAST = box(5, 0, 10, 10);

export class Plot {
  readonly planter: Planter;
  readonly site: Site;
  private readonly context: Context;
  private readonly ecrf: Ecrf;

  constructor(context: Context, ecrf: Ecrf, known: Known, site: Site) {
    this.context = context;
    this.ecrf = ecrf;
    this.planter = new Planter(context, known, TEST_BOUNDARIES);
    this.site = site;
  }

  newUri(): string {
    return `sip:${this.context.unique()}@plumbline.example`;
  }

  shape(cell: Cell, ...parts: Ring[][]): KnownFeature['geometry'] {
    return drawn(parts, (east, north) => this.at(cell, east, north));
  }

  /** A boundary with a URI of its own, which the target does not have yet. */
  boundary(cell: Cell, parts: Ring[][], fields: Fields = {}): KnownFeature {
    const { layer, service, like } = this.site;
    const own = { ...testBoundaryFields(this.newUri(), like), ServiceURN: service };
    return this.planter.draft(layer, this.shape(cell, ...parts), { ...own, ...fields }, like);
  }

  /** Publishes the first boundaries of some cells. */
  async settle(cells: Cell[], ...boundaries: KnownFeature[]): Promise<void> {
    await this.planter.publish(...this.territory(cells), ...boundaries);
  }

  /** A later version of a boundary. */
  revised(boundary: KnownFeature, fields: Fields = {}): KnownFeature {
    const DateUpdate = new Date(this.context.now()).toISOString();
    return { ...boundary, fields: { ...boundary.fields, DateUpdate, ...fields } };
  }

  spot(cell: Cell, east: number, north: number, ...owners: KnownFeature[]): Spot {
    const uris = owners.map(({ fields }) => String(fields.ServiceURI));
    return { service: this.site.service, place: this.at(cell, east, north), uris };
  }

  /** Waits until the spot is routed as it says. */
  async shows(effect: string, spot: Spot): Promise<void> {
    await this.context.eventually(effect, () => expectRoute(this.ecrf, spot));
  }

  /**
   * At sea, a provisioning boundary for the cells, and the other three services to cover it. Without them quality control could
   * refuse the boundaries, and an ECRF could take a gap for the outside.
   */
  private territory(cells: Cell[]): KnownFeature[] {
    return cells.flatMap((cell) => {
      const { geometry, fields } = this.boundary(cell, [[WHOLE]]);
      const { DiscrpAgID, Agency_ID, AVcard_URI, DsplayName, ServiceURI } = fields;
      const own = { DiscrpAgID, Agency_ID, AVcard_URI, DsplayName, ServiceURI };
      return (this.site.companions ?? []).map(({ layer, service, like }) =>
        this.planter.draft(layer, geometry, { ...own, ServiceURN: service }, like),
      );
    });
  }

  at(cell: Cell, east: number, north: number): Position {
    const index = CELLS.indexOf(cell);
    const metres = (line: number, steps: number): number => ((line - COLUMNS / 2) * PITCH + steps) * this.site.step;
    return offset(this.site.centre, metres(index % COLUMNS, east), metres(Math.floor(index / COLUMNS), north));
  }
}
