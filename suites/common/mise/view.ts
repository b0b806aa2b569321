/** Reads what a target says about a record, however it chose to write it. */
import type { Position, Vessel } from '../../../fixtures/mise/records.js';
import { MISE } from '../../../formats/mise/namespaces.js';
import { isoDateTime, parseInstant } from '../../../formats/time.js';
import type { XmlElement } from '../../../formats/xml/index.js';

export type Fix = Omit<Position, 'id'>;

export interface RecordView {
  id: string | undefined;
  vessel: Vessel;
  positions: Fix[];
  root: XmlElement;
}

const VESSEL_PATHS: Record<keyof Vessel, string[]> = {
  VesselName: ['m:VesselName'],
  VesselSCONUMText: ['m:VesselSCONUMText'],
  VesselMMSIText: ['m:VesselMMSIText'],
  VesselIMONumberText: ['m:VesselIMONumberText'],
  VesselNationalFlag: ['m:VesselNationalFlagISO3166Alpha3Code'],
  VesselClassText: ['m:VesselClassText'],
  VesselCallSignText: ['m:VesselCallSignText'],
  VesselHullNumberText: ['m:VesselHullNumberText'],
  VesselOwnerName: ['m:VesselOwner//nc:OrganizationName', 'm:VesselOwner//nc:PersonFullName'],
  VesselCategoryText: ['m:VesselCategoryText'],
};

export const VESSEL_PARAMETERS = Object.keys(VESSEL_PATHS) as (keyof Vessel)[];

export function positionsIn(root: XmlElement): Fix[] {
  return root.all('//mda:Position', MISE).map((position) => {
    const [lat = NaN, lng = NaN] = (position.textOf('//gml:pos', MISE) ?? '').split(/\s+/).map(parseFloat);
    const text = (path: string): string | undefined => position.textOf(path, MISE);
    const measure = (name: string): number | undefined => Number(text(`${name}/nc:MeasureText`)) || undefined;
    return {
      lat,
      lng,
      time: text('mda:PositionDateTime/*'),
      knots: measure('mda:PositionSpeedMeasure'),
      course: measure('mda:PositionCourseMeasure'),
      status: text('mda:PositionNavigationStatus/nc:StatusText'),
    };
  });
}

export function viewOf(root: XmlElement): RecordView {
  const vessel: Vessel = {};
  for (const name of VESSEL_PARAMETERS) {
    const value = VESSEL_PATHS[name].map((path) => root.textOf(`//mda:Vessel//${path}`, MISE)).find(Boolean);
    if (value) vessel[name] = value;
  }
  return { id: root.textOf('mda:RecordIDURI', MISE), vessel, positions: positionsIn(root), root };
}

/** The record with this id in a reply that is one record or a recordset. */
export function recordIn(root: XmlElement, id: string): RecordView | undefined {
  if (root.localName === 'Message') return viewOf(root);
  return root.elements.map(viewOf).find((view) => view.id === id);
}

/** Where a position is, to a precision that any way of storing it keeps. */
export function place({ lat, lng }: Fix): string {
  return `${lat.toFixed(3)} ${lng.toFixed(3)}`;
}

export function instantOf({ time }: Fix): number | undefined {
  return parseInstant(time ?? '');
}

/** All that each position says, in one spelling, for comparing tracks. */
export function trackOf(positions: readonly Fix[]): string[] {
  return positions.map((fix) => {
    const { lat, lng, knots, course, status } = fix;
    const instant = instantOf(fix);
    const time = instant === undefined ? (fix.time ?? 'no time') : isoDateTime(instant);
    const details = [knots && `${knots} kt`, course && `${course} deg`, status].filter(Boolean);
    return [`${lat.toFixed(4)} ${lng.toFixed(4)} at ${time}`, ...details].join(', ');
  });
}
