/**
 * The civic address that a feature stands for, element by element. The mock has a table of its own, and the two must
 * stay apart: a mistake that they shared would pass every check.
 */
import type { Civic } from '../../../formats/pidf-lo/index.js';

type Values = Readonly<Record<string, unknown>>;

export type Side = 'L' | 'R';

/** The fields that make up a street's full name, which a centre line and its address points have in common. */
export const STREET_NAME_FIELDS = [
  ...['St_PreMod', 'St_PreDir', 'St_PreTyp', 'St_PreSep', 'St_Name'],
  ...['St_PosTyp', 'St_PosDir', 'St_PosMod', 'Dir_Travel'],
];

function filled(elements: Partial<Record<keyof Civic, unknown>>): Civic {
  const texts = Object.entries(elements).map(([name, value]) => [name, String(value ?? '').trim()]);
  return Object.fromEntries(texts.filter(([, text]) => text)) as Civic;
}

function streetOf(fields: Values): Civic {
  return filled({
    // RFC 5139, 3.2: PRM and PRD come before the name RD; STS, POD and POM follow it.
    PRM: fields.St_PreMod,
    PRD: fields.St_PreDir,
    RD: fields.St_Name,
    STS: fields.St_PosTyp,
    POD: fields.St_PosDir,
    POM: fields.St_PosMod,
    // RFC 6848, 5: a type that comes before the name.
    STP: fields.St_PreTyp,
    // NENA's extensions.
    STPS: fields.St_PreSep,
    DT: fields.Dir_Travel,
  });
}

export function expectedAddress(fields: Values): Civic {
  return filled({
    // RFC 4119, 2.2.1.
    country: fields.Country,
    A1: fields.A1,
    A2: fields.A2,
    A3: fields.A3,
    A4: fields.A4,
    A5: fields.A5,
    HNO: fields.Add_Number,
    HNS: fields.AddNum_Suf,
    LOC: fields.Addtl_Loc,
    FLR: fields.Floor,
    PC: fields.Post_Code,
    ...streetOf(fields),
    // RFC 5139, 3.1. PCN is the community that mail is sent to, which may be neither the town nor the MSAG community.
    BLD: fields.Structure,
    UNIT: fields.Unit,
    ROOM: fields.Room,
    SEAT: fields.Seat,
    PLC: fields.Place_Type,
    PCN: fields.Post_Comm,
    ADDCODE: fields.AddCode,
    // RFC 6848, 5.
    PN: fields.LocMarker,
    MP: fields.DistMarker,
    HNP: fields.AddNum_Pre,
    // NENA's extensions.
    HNC: fields.AddNum_Cmp,
    PCE: fields.PostCodeEx,
    SITE: fields.Site,
    SUBSITE: fields.SubSite,
    WING: fields.Wing,
    UNIT_PRETYPE: fields.UnitPreTyp,
    UNIT_VALUE: fields.UnitValue,
    SECTION: fields.Section,
    ROW: fields.Row,
  });
}

/** The address of one side of a centre line, with no house number. */
export function expectedRoadSide(fields: Values, side: Side): Civic {
  const onSide = (name: string): unknown => fields[`${name}_${side}`];
  return filled({
    country: onSide('Country'),
    A1: onSide('A1'),
    A2: onSide('A2'),
    A3: onSide('A3'),
    A4: onSide('A4'),
    A5: onSide('A5'),
    PC: onSide('PostCode'),
    PCN: onSide('PostComm'),
    ADDCODE: onSide('AddCode'),
    HNP: onSide('AdNumPre'),
    ...streetOf(fields),
  });
}
