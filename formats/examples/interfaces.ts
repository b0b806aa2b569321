/** The paths and parameters that the interfaces define, for judging URL examples. */
import { RECORD_TYPES, type RecordType } from '../mise/namespaces.js';
import { documentOf, PROFILES } from '../nena/api.js';
import { operationsIn, type Parameter } from '../openapi.js';
import { parseInstant } from '../time.js';

export interface ValueType {
  expected: string;
  accepts(value: string): boolean;
}

export interface Route {
  method: string;
  /** `*` stands for any one segment. */
  segments: string[];
  parameters: Record<string, ValueType>;
}

export interface Interface {
  kind: string;
  title: string;
  /** How a specification of it shows itself. */
  mention: RegExp;
  /** A path that no other service is likely to have. */
  signature?: RegExp;
  routes: Route[];
}

const matching = (expected: string, form: RegExp): ValueType => ({ expected, accepts: (value) => form.test(value) });

function numeric(noun: string, form: RegExp, least = -Infinity, most = Infinity): ValueType {
  const range = (least > -Infinity ? ` from ${least}` : '') + (most < Infinity ? ` up to ${most}` : '');
  return {
    expected: noun + range,
    accepts: (value) => form.test(value) && Number(value) >= least && Number(value) <= most,
  };
}

const integer = (least?: number, most?: number): ValueType => numeric('an integer', /^[+-]?\d+$/, least, most);
const degrees = (most: number): ValueType => numeric('a number', /^[+-]?(\d+\.?\d*|\.\d+)$/, -most, most);
const TEXT = matching('text', /^/);
const FLAG = matching('T or F', /^(t|f|true|false)$/i);
const TIME: ValueType = {
  expected: 'an ISO 8601 date and time',
  accepts: (value) => parseInstant(value) !== undefined,
};

type Parameters = Route['parameters'];
const all = (type: ValueType, names: string): Parameters =>
  Object.fromEntries(names.split(' ').map((name) => [name, type]));
const route = (method: string, path: string, parameters: Parameters = {}): Route => ({
  method,
  segments: path.split('/').filter(Boolean),
  parameters,
});

const KEY = all(TEXT, 'entityid recordid');
const WINDOW = {
  ...all(TIME, 'start end'),
  ...all(degrees(90), 'ulat llat'),
  ...all(degrees(180), 'ulng llng'),
  Scope: TEXT,
};
const SEARCH = {
  ...WINDOW,
  ...all(TEXT, 'VesselName VesselSCONUMText VesselMMSIText VesselIMONumberText VesselNationalFlag VesselClassText'),
  ...all(TEXT, 'VesselCallSignText VesselHullNumberText VesselOwnerName VesselCategoryText PortNameText ArrivalPort'),
  ...all(TEXT, 'InterestCategoryCode InterestLevel InterestType InterestCategory eid'),
  ...all(TIME, 'InterestStart InterestEnd ExpectedArrivalTime'),
};
const FOCUS: Record<RecordType, Parameters> = {
  pos: { num: integer(0) },
  noa: { ...all(TEXT, 'NoticeType NoticeTransactionType'), CDCCargoDeclared: FLAG },
  ian: { ActivityName: TEXT, ...all(TIME, 'ActivityStart ActivityEnd') },
  loa: { LevelOfAwarenessCode: integer(1, 4) },
};
const SCOPE = {
  ...all(TEXT, 'Scope DataAttribute'),
  Releasable: FLAG,
  Nation: matching('three-letter country codes with commas between', /^[a-z]{3}(,[a-z]{3})*$/i),
};

const MISE_ROUTES = [
  ...RECORD_TYPES.flatMap((type) => [
    route('PUT', `publish/${type}`, SCOPE),
    route('DELETE', `publish/${type}/*`),
    route('GET', `search/${type}`, { ...SEARCH, ...FOCUS[type] }),
    route('GET', `search/${type}/documentation`),
    route('GET', `search/${type}/rendering`),
    route('GET', `retrieve/${type}`, { ...KEY, Scope: TEXT }),
  ]),
  route('GET', 'publish/version'),
  route('PUT', 'update/pos', KEY),
  route('GET', 'positSearch', { ...KEY, ...WINDOW }),
  route('GET', 'specification'),
];
const S124_PATHS = [
  'downstream',
  'cack',
  'pack',
  'warning',
  'list',
  'session',
  'subscribe',
  'subscribe/*',
  'capabilities',
];

function typeOf({ schema }: Parameter): ValueType {
  if (schema.type === 'integer') return integer(schema.minimum, schema.maximum);
  if (schema.type === 'boolean') return matching('true or false', /^(true|false)$/);
  return schema.format === 'date-time' ? TIME : TEXT;
}

/** An example may follow either profile. */
function spatialRoutes(): Route[] {
  return PROFILES.flatMap((profile) => operationsIn(documentOf(profile))).map(({ method, template, parameters }) => {
    const query = parameters.filter((each) => each.in === 'query').map((each) => [each.name, typeOf(each)] as const);
    return route(method, template.replace(/\{\w+\}/g, '*'), Object.fromEntries(query));
  });
}

export function interfaces(): Interface[] {
  return [
    {
      kind: 'mise-url',
      title: 'MISE',
      mention: /\bMISE\b/,
      signature:
        /\/(?:(?:publish|update|search|retrieve)\/(?:pos|noa|ian|loa)|publish\/version|positSearch)(?:\/|$)|\/MDAService\/./i,
      routes: MISE_ROUTES,
    },
    {
      kind: 's124-url',
      title: 'the S-124 service',
      mention: /\bS-?124|S100_Service_Message/,
      routes: S124_PATHS.map((path) => route('', path)),
    },
    {
      kind: 'siv2-url',
      title: 'SIv2',
      mention: /\bSIv2\b|Spatial ?Interface/i,
      signature: /\/SpatialInterface\/(?!v\d+\/?$).|\/subscribers\/[^/]+\/(?:commit|committed|notCommitted)$/,
      routes: spatialRoutes(),
    },
  ];
}
