/** The search parameters that match a value inside a record. */
import type { RecordType } from '../../../formats/mise/namespaces.js';

/** `from` and `until` are the ends of a period; `at` is one second. */
export type ValueKind = 'text' | 'flag' | 'level' | 'from' | 'until' | 'at';
type Table = Readonly<Record<string, ValueKind>>;

const COMMON: Table = {
  VesselName: 'text',
  VesselSCONUMText: 'text',
  VesselMMSIText: 'text',
  VesselIMONumberText: 'text',
  VesselNationalFlag: 'text',
  VesselClassText: 'text',
  VesselCallSignText: 'text',
  VesselHullNumberText: 'text',
  VesselOwnerName: 'text',
  VesselCategoryText: 'text',
  InterestCategoryCode: 'text',
  InterestLevel: 'text',
  PortNameText: 'text',
  InterestType: 'text',
  InterestCategory: 'text',
  InterestStart: 'from',
  InterestEnd: 'until',
  ArrivalPort: 'text',
  ExpectedArrivalTime: 'at',
};

export const TERM_PARAMETERS: Record<RecordType, Table> = {
  pos: COMMON,
  noa: { ...COMMON, NoticeType: 'text', NoticeTransactionType: 'text', CDCCargoDeclared: 'flag' },
  ian: { ...COMMON, ActivityName: 'text', ActivityStart: 'from', ActivityEnd: 'until' },
  loa: { ...COMMON, LevelOfAwarenessCode: 'level' },
};

export const PERIOD_PARAMETERS = ['start', 'end'];
export const BOX_PARAMETERS = ['ulat', 'ulng', 'llat', 'llng'];

export function searchParameters(type: RecordType): string[] {
  return [...Object.keys(TERM_PARAMETERS[type]), ...PERIOD_PARAMETERS, ...BOX_PARAMETERS, 'eid', 'Scope', 'num'];
}

/** The specifications write T and F; XML Schema writes true, false, 1 and 0. */
export function parseFlag(text: string): boolean | undefined {
  if (/^(t|true|1)$/i.test(text)) return true;
  return /^(f|false|0)$/i.test(text) ? false : undefined;
}
