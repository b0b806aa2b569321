/** What the control API answers. The console's page shares these types, so nothing here depends on Node. */

/** A rule that a request broke. */
export interface Breach {
  /** The rule in a few words, or its clause. */
  rule: string;
  /** What the mock told the client. */
  explanation: string;
}

export interface JournalEntry {
  /** Counts from 1 and never repeats, so a reader can ask for what came after. */
  sequence: number;
  time: string;
  method: string;
  url: string;
  headers: Record<string, string>;
  /** The start of the request body. */
  body: string;
  status: number;
  /** Present when the mock refused the request for something that the client did wrong. */
  breach?: Breach;
}

export interface VariantInfo {
  kind: 'fault' | 'dialect';
  id: string;
  /** For a fault, the requirement that it breaks, such as `mise-publish:delete.204-when-absent`. */
  requirement?: string;
  description: string;
  /** A fault that an earlier release offered as a dialect. Its id is still accepted as a dialect's, with a note. */
  wasDialect?: true;
  /** Dialects with the same choice exclude each other. Any others can be in force together. */
  choice?: string;
  /** For a dialect, the suites whose requests it touches; all of the mock's when absent. */
  suites?: readonly string[];
  /** The profiles in which it has meaning; all when absent. */
  profiles?: readonly string[];
}

export interface MockState {
  mock: string;
  title: string;
  profile: string;
  now: string;
  clockOffsetMs: number;
  faults: readonly string[];
  dialects: readonly string[];
  network: object;
  limits: { uploadBytes: number };
  /** What `POST /actions/ACTION` offers. */
  actions: string[];
  /** Grows with each write to the store. */
  revision: number;
}

export type Place = [lng: number, lat: number];

export interface FeatureLabel {
  /** Stays the same while the feature changes. */
  id: string;
  title: string;
  /** Its line in the legend. */
  group: string;
  details: [name: string, value: string][];
}

export interface MapFeature extends FeatureLabel {
  points: Place[];
  lines: Place[][];
  /** Each is an outer ring and its holes. */
  areas: Place[][][];
}

export interface MapData {
  /** What one feature is called. */
  noun: string;
  /** How many the mock holds, which may be more than it sends. */
  total: number;
  /** Some long outline lost positions. */
  simplified: boolean;
  atSea: boolean;
  features: MapFeature[];
}
