/** How each layer looks. */
import { ADDRESSES, ROADS } from '../../../../../formats/nena/layers.js';

export interface Style {
  /** Of a point, an outline, a line's casing and a label, as `#rrggbb`. */
  colour: string;
  /** Of an area's outline, or of a line at the scale of a town, in pixels. */
  width: number;
  /** How opaque an area is. Boundaries lie on each other, so each lets the others through. */
  opacity: number;
  /** The colour inside a line's casing. */
  core?: string;
  /** The fields that make up a label. */
  label: string[];
  /** Labels are left out where a pixel covers more metres than this. */
  labelsWithin: number;
}

const area = (colour: string, label: string, width = 1.5, opacity = 0.07): Style => ({
  colour,
  width,
  opacity,
  label: [label],
  labelsWithin: Infinity,
});
const mark = (colour: string, labelsWithin: number, ...label: string[]): Style => ({
  colour,
  width: 2,
  opacity: 1,
  label,
  labelsWithin,
});

const HOUSE_NUMBER = ['AddNum_Pre', 'Add_Number', 'AddNum_Suf'];
const STREET = ['St_PreMod', 'St_PreDir', 'St_PreTyp', 'St_PreSep', 'St_Name', 'St_PosTyp', 'St_PosDir', 'St_PosMod'];
const WATER = '#2b7bb9';

const STYLES: Record<string, Style> = {
  [ROADS]: { ...mark('#4a4a4a', 12, ...STREET), width: 6, core: '#fff3c4' },
  [ADDRESSES]: mark('#a8321f', 3, ...HOUSE_NUMBER),
  SiteStructureAddressPolygon: { ...area('#8a5a44', 'Add_Number', 1, 0.4), labelsWithin: 1 },
  PsapPolygon: area('#6a3fa0', 'DsplayName', 2.5),
  PolicePolygon: area('#1f55b0', 'DsplayName'),
  FirePolygon: area('#c2510a', 'DsplayName'),
  EmsPolygon: area('#1b7a4b', 'DsplayName'),
  ServiceBoundaryPolygon: area('#0f7480', 'DsplayName'),
  ProvisioningPolygon: { ...area('#7d7444', '', 3, 0.1), label: [] },
  A1Polygon: area('#555566', 'A1', 3),
  A2Polygon: area('#66557a', 'A2', 2.5),
  A3Polygon: area('#4f6b2f', 'A3', 2),
  A4Polygon: area('#7a6a2a', 'A4'),
  A5Polygon: area('#94506e', 'A5', 1),
  RailroadCenterLine: { ...mark('#222222', 12, 'RLName'), width: 4, core: '#bbbbbb' },
  HydrologyLine: mark(WATER, 12, 'HS_Name'),
  HydrologyPolygon: area(WATER, 'HP_Name', 1, 0.35),
  DistanceMarkerPoint: mark('#1b6e3c', 12, 'DM_Value', 'DM_Unit'),
  LocationMarkerPoint: mark('#7a3e9d', 12, 'LM_Label'),
};

export const styleOf = (layer: string): Style => STYLES[layer] ?? area('#555555', 'NGUID');
