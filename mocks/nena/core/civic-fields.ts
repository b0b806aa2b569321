/** Which civic element each field of NENA-STA-006 fills. */
import type { Civic } from '../../../formats/pidf-lo/index.js';

type Fields = Readonly<Record<string, unknown>>;

export type Side = 'L' | 'R';

/** A centre line has one of each for both sides, under the same name as an address point. */
export const STREET_FIELDS = {
  PRM: 'St_PreMod',
  PRD: 'St_PreDir',
  STP: 'St_PreTyp',
  STPS: 'St_PreSep',
  RD: 'St_Name',
  STS: 'St_PosTyp',
  POD: 'St_PosDir',
  POM: 'St_PosMod',
  DT: 'Dir_Travel',
} as const satisfies Civic;

const PLACE_FIELDS = {
  country: 'Country',
  A1: 'A1',
  A2: 'A2',
  A3: 'A3',
  A4: 'A4',
  A5: 'A5',
  ADDCODE: 'AddCode',
} as const;

export const ADDRESS_FIELDS = {
  ...PLACE_FIELDS,
  ...STREET_FIELDS,
  HNP: 'AddNum_Pre',
  HNO: 'Add_Number',
  HNS: 'AddNum_Suf',
  HNC: 'AddNum_Cmp',
  MP: 'DistMarker',
  PCN: 'Post_Comm',
  PC: 'Post_Code',
  PCE: 'PostCodeEx',
  SITE: 'Site',
  SUBSITE: 'SubSite',
  BLD: 'Structure',
  FLR: 'Floor',
  WING: 'Wing',
  UNIT: 'Unit',
  UNIT_PRETYPE: 'UnitPreTyp',
  UNIT_VALUE: 'UnitValue',
  SECTION: 'Section',
  ROW: 'Row',
  ROOM: 'Room',
  SEAT: 'Seat',
  PN: 'LocMarker',
  LOC: 'Addtl_Loc',
  PLC: 'Place_Type',
} as const satisfies Civic;

/** A centre line has these for each side, with `_L` or `_R` after the name. */
const SIDE_FIELDS = { ...PLACE_FIELDS, HNP: 'AdNumPre', PC: 'PostCode', PCN: 'PostComm' } as const satisfies Civic;

function civicFrom(fields: Fields, names: Civic, suffix = ''): Civic {
  const values = Object.entries(names).map(([name, field]) => [name, String(fields[field + suffix] ?? '').trim()]);
  return Object.fromEntries(values.filter(([, value]) => value !== '')) as Civic;
}

export const civicOfAddress = (fields: Fields): Civic => civicFrom(fields, ADDRESS_FIELDS);

/** One side of a centre line, with no house number. */
export function civicOfRoad(fields: Fields, side: Side): Civic {
  return { ...civicFrom(fields, SIDE_FIELDS, `_${side}`), ...civicFrom(fields, STREET_FIELDS) };
}
