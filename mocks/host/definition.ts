import type { Geometry } from '../../formats/geopackage/model.js';
import type { Certificates } from './certificates.js';
import type { Clock } from './clock.js';
import type { Handler } from './handler.js';
import type { Journal } from './journal.js';
import type { Limits } from './limits.js';
import type { Alteration, PartClass, Parts as PartRegistry, PartsOf } from './parts.js';
import type { Listener, ListenOptions } from './sockets.js';
import type { Store, StoreFormat } from './store.js';
import type { FeatureLabel, MapData, VariantInfo } from './views.js';

export type { VariantInfo };

/** The parts that every mock has. A mock adds its own: one for each decision that its specification makes. */
export interface BaseParts {
  serve: Handler;
  /** Answers a request that skipped TLS. */
  serveCleartext: Handler;
}

export { together, type Alteration } from './parts.js';

export interface Variant<Parts = object> extends VariantInfo {
  /** The classes whose parts it may replace. */
  classes?: readonly PartClass[];
  alter: Alteration<Parts>;
}

export interface MockContext {
  /** Each object of the reference is added to this, so that faults and dialects can replace its methods. */
  parts: PartRegistry;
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
export interface Service<Parts extends BaseParts = BaseParts> {
  serve?: Handler;
  /** Answers a request that skipped TLS. The default refuses it. */
  serveCleartext?: Handler;
  /** The reference parts. They reach each other only through `live`, so that a variant can step in anywhere. */
  reference?(live: Parts): Omit<Parts, 'serveCleartext'>;
  /** Called each time that `live` has been filled, for set-up that depends on the variants and has to wait. */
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

export interface MockDefinition<Parts extends BaseParts = BaseParts> {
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
  variants(): Promise<readonly Variant<Parts>[]>;
  /** `live` is filled once `open` has returned. */
  open(context: MockContext, live: Parts): Service<Parts> | Promise<Service<Parts>>;
}

/** Hides a mock's own part types, which only the mock and its variants need. */
export function defineMock<Parts extends BaseParts = BaseParts>(definition: MockDefinition<Parts>): MockDefinition {
  return definition as unknown as MockDefinition;
}

export interface VariantMakers<Parts> {
  fault(id: string, requirement: string, description: string, alter: Alteration<Parts>): Variant<Parts>;
  dialect(id: string, description: string, alter: Alteration<Parts>): Variant<Parts>;
}

/** `fault` takes the key of one of this suite's requirements. `prefix` goes before each id. */
export function variantsOf<Parts>(suite: string, prefix = ''): VariantMakers<Parts> {
  return {
    fault: (id, key, description, alter) => ({
      kind: 'fault',
      id: prefix + id,
      requirement: `${suite}:${key}`,
      description,
      alter,
    }),
    dialect: (id, description, alter) => ({ kind: 'dialect', id: prefix + id, description, alter }),
  };
}

/** Marks a fault that an earlier release offered as a dialect, under the same id. */
export function wasDialect<Parts>(fault: Variant<Parts>): Variant<Parts> {
  return { ...fault, wasDialect: true };
}

export interface Makers<Own> {
  fault(id: string, requirement: string, description: string, alter: Alteration<Own>): Variant;
  dialect(id: string, description: string, alter: Alteration<Own>): Variant;
}

/**
 * Makes variants that replace parts of these classes. `fault` takes the key of one of this suite's requirements.
 * `prefix` goes before each id.
 */
export function defineVariants<const Classes extends readonly PartClass[]>(
  suite: string,
  classes: Classes,
  prefix = '',
): Makers<PartsOf<Classes>> {
  const common = (id: string, description: string, alter: Alteration<PartsOf<Classes>>): Omit<Variant, 'kind'> => ({
    id: prefix + id,
    description,
    classes,
    alter: alter as unknown as Alteration<object>,
  });
  return {
    fault: (id, key, description, alter) => ({
      kind: 'fault',
      requirement: `${suite}:${key}`,
      ...common(id, description, alter),
    }),
    dialect: (id, description, alter) => ({ kind: 'dialect', ...common(id, description, alter) }),
  };
}

/** Marks the dialects whose ids match each pattern as alternatives. */
export function withChoices<Parts>(
  variants: readonly Variant<Parts>[],
  choices: Record<string, RegExp>,
): Variant<Parts>[] {
  return variants.map((variant) => {
    const choice = Object.keys(choices).find((name) => variant.kind === 'dialect' && choices[name]?.test(variant.id));
    return choice ? { ...variant, choice } : variant;
  });
}

/** Marks the dialects that have no `suites` yet as bearing on these alone. */
export function forSuites<Parts>(suites: readonly string[], variants: readonly Variant<Parts>[]): Variant<Parts>[] {
  return variants.map((variant) => (variant.kind === 'dialect' ? { suites, ...variant } : variant));
}
