/**
 * The layers of NENA-STA-006.3, tables 4-2 to 4-16. A field is `name:kind`, with `!` when every edition that has it
 * needs a value. The kind is the width of a text, or `int`, `real` or `time`. A `*` in a name stands for the two sides
 * of a road, L and R.
 */
const UNDATED = 'DiscrpAgID:100! DateUpdate:time! NGUID:254!';
const DATED = 'DiscrpAgID:100! DateUpdate:time! Effective:time Expire:time NGUID:254!';
const STATE = `${DATED} Country:2! A1:2!`;
const SERVICE = `${DATED} Agency_ID:100! ServiceURI:254! ServiceURN:100! ServiceNum:15 AVcard_URI:254! DsplayName:60!`;

const street = (name: string): string => `St_PreMod:25 St_PreDir:10 St_PreTyp:50 St_PreSep:20 ${name} St_PosTyp:50
  St_PosDir:10 St_PosMod:25 Dir_Travel:10 LSt_PreDir:2 LSt_Name:75 LSt_Typ:4 LSt_PosDir:2`;

const ROAD = `${DATED} AdNumPre_*:15 FromAddr_L:int! ToAddr_L:int! FromAddr_R:int! ToAddr_R:int! Parity_*:1!
  ${street('St_Name:254!')} ESN_*:5 MSAGComm_*:30 LCntyID_*:5 Country_*:2! A1_*:2! A2_*:254 AddCode_*:6 A3_*:254
  A4_*:254 A5_*:254 PostCode_*:7 PostComm_*:40 RoadClass:24 OneWay:2 SpeedLimit:int Valid_*:1`;

const address = (distanceMarker = '', locationMarker = ''): string => `${STATE} A2:254 AddCode:6 A3:254 A4:254 A5:254
  AddNum_Pre:15 Add_Number:int AddNum_Suf:15 AddNum_Cmp:42 ${distanceMarker} ${street('St_Name:254')} ESN:5 MSAGComm:30
  LCountyID:5 Post_Comm:40 Post_Code:7 PostCodeEx:4 Site:254 SubSite:254 Structure:75 Floor:75 FloorIndex:int Wing:75
  Unit:75 UnitPreTyp:75 UnitValue:75 Section:75 Row:75 Room:75 Seat:75 ${locationMarker} Addtl_Loc:225 AddDataURI:254
  Place_Type:50 Placement:25`;

const ADDRESS_POINT = `${address('DistMarker:150', 'LocMarker:100')}
  Longitude:real Latitude:real Elevation:real Altitude:real Height:real`;
const DISTANCE_MARKER = `${UNDATED} DM_Unit:15 DM_Value:real! DM_Rte:100! DM_Type:50 DM_Ind:1! DM_Label:100`;

const [POINT, LINE, AREA] = ['POINT', 'MULTILINESTRING', 'MULTIPOLYGON'];

/**
 * `formerly` has the 2018 edition's id column, and then names for the layer: those of that edition's two templates (SQL
 * and Esri) and of its headings, and common short forms.
 */
export const LAYER_FACTS: Record<string, [geometry: string, fields: string, formerly?: string]> = {
  RoadCenterLine: [LINE, ROAD, 'RCL_NGUID RoadCenterlines'],
  SiteStructureAddressPoint: [POINT, ADDRESS_POINT, 'Site_NGUID SiteStructureAddressPoints'],
  SiteStructureAddressPolygon: [AREA, address()],
  PsapPolygon: [AREA, SERVICE, 'ES_NGUID PSAP_Boundary'],
  PolicePolygon: [AREA, SERVICE, 'ES_NGUID Police_Boundary Law_Boundary LawEnforcement_Boundary'],
  FirePolygon: [AREA, SERVICE, 'ES_NGUID Fire_Boundary'],
  EmsPolygon: [AREA, SERVICE, 'ES_NGUID EMS_Boundary EmergencyMedicalServicesBoundary'],
  ServiceBoundaryPolygon: [AREA, SERVICE, 'ES_NGUID EmergencyServiceBoundary'],
  ProvisioningPolygon: [AREA, DATED, 'PB_NGUID ProvisioningBoundary'],
  A1Polygon: [AREA, STATE, 'StateNGUID StatesOrEquivalents StateOrEquivalentBoundary'],
  A2Polygon: [AREA, `${STATE} A2:254! AddCode:6`, 'CntyNGUID CountiesOrEquivalents CountyOrEquivalentBoundary'],
  A3Polygon: [AREA, `${STATE} A2:254 AddCode:6 A3:254!`, 'IncM_NGUID IncorporatedMunicipalityBoundary'],
  A4Polygon: [AREA, `${STATE} A2:254 AddCode:6 A3:254 A4:254!`, 'UnincNGUID UnincorporatedCommunityBoundary'],
  A5Polygon: [AREA, `${STATE} A2:254 A3:254 A4:254 A5:254!`, 'NbrhdNGUID NeighborhoodCommunityBoundary'],
  RailroadCenterLine: [
    LINE,
    `${UNDATED} RLOwn:100 RLOp:100 RLName:100 RMPL:real RMPH:real`,
    'RS_NGUID RailroadCenterlines',
  ],
  HydrologyLine: [LINE, `${UNDATED} HS_Type:100 HS_Name:100`, 'HS_NGUID'],
  HydrologyPolygon: [AREA, `${UNDATED} HP_Type:100 HP_Name:100`, 'HP_NGUID'],
  DistanceMarkerPoint: [POINT, DISTANCE_MARKER, 'MileMNGUID MileMarkerLocation'],
  LocationMarkerPoint: [POINT, `${UNDATED} LM_Label:100 LM_Type:50 LM_Ind:1!`],
};

/** What the 2018 edition, NENA-STA-006.1, calls a field. The 2022 edition has this name or the current one. */
export const FORMER_FIELDS: Record<string, string> = {
  A1: 'State',
  A1_L: 'State_L',
  A1_R: 'State_R',
  A2: 'County',
  A2_L: 'County_L',
  A2_R: 'County_R',
  A3: 'Inc_Muni',
  A3_L: 'IncMuni_L',
  A3_R: 'IncMuni_R',
  A4: 'Uninc_Comm',
  A4_L: 'UnincCom_L',
  A4_R: 'UnincCom_R',
  A5: 'Nbrhd_Comm',
  A5_L: 'NbrhdCom_L',
  A5_R: 'NbrhdCom_R',
  LSt_Typ: 'LSt_Type',
  PostCodeEx: 'Post_Code4',
  DistMarker: 'Mile_Post',
  Structure: 'Building',
  Longitude: 'Long',
  Latitude: 'Lat',
  Elevation: 'Elev',
  DM_Unit: 'MileM_Unit',
  DM_Value: 'MileMValue',
  DM_Rte: 'MileM_Rte',
  DM_Type: 'MileM_Type',
  DM_Ind: 'MileM_Ind',
};

/** The one name that only the 2022 edition, NENA-STA-006.2, has. */
const FIELDS_OF_2022: Record<string, string> = { DistMarker: 'Milepost' };

/** A field's names in all editions, the current one first. */
export function namesOfField(field: string): string[] {
  return [
    field,
    ...[FORMER_FIELDS, FIELDS_OF_2022].flatMap((names) => (Object.hasOwn(names, field) && names[field]) || []),
  ];
}

/** Fields of earlier editions that NENA-STA-006.3 has dropped from some layer, with no successor there. */
export const DROPPED_FIELDS: readonly string[] = [
  'LandmkName',
  'Country',
  'State',
  'AddCode',
  'LM_Unit',
  'LM_Value',
  'LM_Rte',
];

/**
 * Fields that NENA-STA-006.3 requires, and that were conditional before (006.1 section 3.18, 006.2 table 4-18). Each
 * has the columns that show a table to be of the earlier edition.
 */
const NEWLY_REQUIRED = new Map([
  ['DM_Unit', /^MileM/i],
  ['LM_Label', /^LM_(Unit|Value|Rte)$/i],
]);

/** Whether a field needs a value in a table that has these columns, which tell its edition. */
export function needsValue(field: { name: string; notNull?: boolean }, columns: readonly string[]): boolean {
  const earlier = NEWLY_REQUIRED.get(field.name);
  return earlier ? !columns.some((column) => earlier.test(column)) : field.notNull === true;
}
