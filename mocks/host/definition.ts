import type { Geometry } from '../../formats/geopackage/model.js';
import type { Certificates } from './certificates.js';
import type { Clock } from './clock.js';
import type { Handler } from './handler.js';
import type { Journal } from './journal.js';
import type { Limits } from './limits.js';
import type { Parts } from './parts.js';
import type { Listener, ListenOptions } from './sockets.js';
import type { Store, StoreFormat } from './store.js';
import type { Variant } from './variant.js';
import type { FeatureLabel, MapData } from './views.js';

export interface MockContext {
  /** Each object of the reference is added to this, so that faults and dialects can replace its methods. */
  parts: Parts;
  store: Store;
  clock: Clock;
  limits: Limits;
  profile: string;
  /** The path of the service root as clients see it: empty, or such as `/services/v1` with no final slash. */
  basePath: string;
  /** A folder of the user's own schemas. */
  schemas?: string;
  /** Hosts beyond loopback that a mock may call back. */
  notifyHosts?: readonly string[];
  /** The mock's own folder, which is temporary unless the user named one. */
  folder: string;
  /** Absent when the mock serves plain HTTP. */
  certificates?: Certificates;
}

export interface LoadReport {
  loaded: number;
  /** One line for each file that was refused, naming the file, the line and the cause. */
  refused: string[];
  /** What the user would not expect of something that did load. */
  notes?: string[];
}

export interface HookFile {
  name: string;
  content: Uint8Array;
}

export interface OverviewFeature extends FeatureLabel {
  geometries: Geometry[];
}

/** A mock's current data, for the console's map. Its features are read only as far as the map has room. */
export interface Overview extends Pick<MapData, 'noun' | 'total' | 'atSea'> {
  features: Iterable<OverviewFeature>;
}

/** The listener's `origin` is a SIP URI. */
export type SipListening = (options: ListenOptions, journal: Journal) => Promise<Listener>;

/** One running instance of a mock's behaviour, with no sockets. */
export interface Service {
  serve: Handler;
  /** Answers a request that skipped TLS. The default refuses it. */
  serveCleartext?: Handler;
  /** Called each time that the variants have been switched, for set-up that depends on the variants and has to wait. */
  prepare?(): Promise<void>;
  /** Removes all data. */
  clear(): void | Promise<void>;
  loadSamples(): void | Promise<void>;
  load(paths: readonly string[]): LoadReport | Promise<LoadReport>;
  /** The hook's `publish` and `delete`. An `InputError` refuses the file; `notes` takes what else to tell. */
  actions?: Partial<Record<string, (file: HookFile, notes: string[]) => void | Promise<void>>>;
  /** No more than `most` of its features will be read. */
  overview?(most: number): Overview | Promise<Overview>;
  /** Entries of a configuration file, by suite. The host adds the URL, the CA and the hook. */
  targets(url?: string): Record<string, Record<string, unknown>>;
  /** Opens its SIP port. Only a mock that is served on sockets is asked to. */
  listenForSip?: SipListening;
  close?(): void | Promise<void>;
}

export interface MockDefinition {
  name: string;
  title: string;
  /** The first is the default. */
  profiles: readonly [string, ...string[]];
  format: StoreFormat;
  asksForClientCertificate?: boolean | ((profile: string) => boolean);
  /** Bodies and uploads are held to the limits on XML. */
  readsXml?: boolean;
  /** What the user loads may not fit in memory, so it goes to disk even with no data folder. */
  loadsToDisk?: boolean;
  /** Loaded only when one is needed, which keeps a plain start quick. */
  variants(): Promise<readonly Variant[]>;
  open(context: MockContext): Service | Promise<Service>;
}
