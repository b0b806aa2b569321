import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../formats/errors.js';
import { requireProfile } from '../../formats/profiles.js';
import { SECOND } from '../../formats/time.js';
import { hasBody, readBody } from './body.js';
import { breach, breachOf, noSuchPath, withBreach } from './breach.js';
import { Certificates } from './certificates.js';
import { Clock } from './clock.js';
import type { HookFile, LoadReport, MockContext, MockDefinition, Overview, Service } from './definition.js';
import { failureOf } from './disk.js';
import { holdFolder, type HeldFolder } from './folder.js';
import type { Connection } from './handler.js';
import { Journal } from './journal.js';
import { chosenLimits, type LimitOptions } from './limits.js';
import { checkedNetwork, NetworkFaults, type NetworkOptions } from './network.js';
import { Parts } from './parts.js';
import { calledUrl, normalPath, publicRootOf, type PublicRoot } from './public-url.js';
import { problem } from './responses.js';
import type { Listener, ListenOptions } from './sockets.js';
import { Store } from './store.js';
import { findVariants, refuseCleartext, variantNotes, type VariantSelection } from './selection.js';
import { xmlExcess } from './xml-limits.js';

export interface InstanceOptions extends VariantSelection, LimitOptions {
  /** A folder that keeps the data and certificates between starts. */
  data?: string;
  /** Where its temporary folder goes, when there is no `data`. */
  temporaryIn?: string;
  /** Files or folders to load. A new store then holds these instead of the samples. */
  load?: readonly string[];
  profile?: string;
  basePath?: string;
  /** The service root as clients reach it, through a proxy. Every link that the mock writes starts with it. */
  publicUrl?: string;
  schemas?: string;
  /** Hosts beyond loopback that the mock may send notifications to. */
  notifyHosts?: readonly string[];
  /** Serve without TLS, and so without certificates. */
  http?: boolean;
  network?: NetworkOptions;
}

const WITHIN_LIMITS = "Keep a body within the service's limits";

function addressOf({ basePath, publicUrl }: InstanceOptions): { listenPath: string; publicRoot?: PublicRoot } {
  const listenPath = normalPath('The base path', basePath);
  return { listenPath, publicRoot: publicUrl === undefined ? undefined : publicRootOf(publicUrl) };
}

/** A mock as one `Request → Response` function, with the controls that a test needs. It opens no socket. */
export class MockInstance {
  readonly definition: MockDefinition;
  readonly context: MockContext;
  readonly journal: Journal;
  /** What serves the mock puts these around `fetch`. */
  readonly network: NetworkFaults;
  /** The path of the service root in the requests that arrive. */
  readonly listenPath: string;
  readonly publicRoot: PublicRoot | undefined;
  /** What came of the `load` option. */
  loaded: LoadReport = { loaded: 0, refused: [] };
  /** What the user should know about the faults and dialects in force. */
  variantNotes: string[] = [];
  private selection: Required<VariantSelection> = { faults: [], dialects: [] };
  private readonly options: InstanceOptions;
  private readonly folder: HeldFolder;
  private service: Service | undefined;

  private constructor(definition: MockDefinition, context: MockContext, options: InstanceOptions, folder: HeldFolder) {
    this.folder = folder;
    this.definition = definition;
    this.context = context;
    this.options = options;
    ({ listenPath: this.listenPath, publicRoot: this.publicRoot } = addressOf(options));
    this.journal = new Journal(context.limits.journalLength);
    this.network = new NetworkFaults((request, status) =>
      this.journal.record(request, undefined, status, context.clock.now()),
    );
    this.network.set(options.network);
  }

  static async open(definition: MockDefinition, options: InstanceOptions = {}): Promise<MockInstance> {
    const { listenPath, publicRoot } = addressOf(options);
    const settings = {
      profile: requireProfile(
        `The ${definition.name} mock`,
        options.profile ?? definition.profiles[0],
        definition.profiles,
      ),
      basePath: publicRoot?.path ?? listenPath,
      notifyHosts: options.notifyHosts,
      limits: chosenLimits(options),
    };
    checkedNetwork(options.network);
    await findVariants(definition, options); // A mistyped id should leave no folder behind.
    const held = holdFolder(options.data, options.temporaryIn);
    const folder = held.path;
    const onDisk = options.data || (definition.loadsToDisk && options.load);
    const file = onDisk ? join(folder, `${definition.name}.sqlite`) : undefined;
    const made = file && !existsSync(file) ? [file, `${file}-wal`] : [];
    let store: Store;
    try {
      store = new Store(definition.format, file);
    } catch (error) {
      held.abandon();
      throw error;
    }
    const context: MockContext = {
      ...settings,
      parts: new Parts(),
      folder,
      store,
      clock: new Clock(store),
      schemas: options.schemas,
    };
    const instance = new MockInstance(definition, context, options, held);
    try {
      await instance.start();
    } catch (error) {
      await instance.close();
      // Left behind, the empty store would keep the samples from the next start.
      for (const path of made) rmSync(path, { force: true });
      throw error;
    }
    return instance;
  }

  get variants(): Required<VariantSelection> {
    return this.selection;
  }

  async fetch(request: Request, connection: Connection = { cleartext: false }): Promise<Response> {
    const { limits } = this.context;
    let body: Buffer | undefined;
    let response: Response;
    try {
      const serve = connection.cleartext ? (this.running.serveCleartext ?? refuseCleartext) : this.running.serve;
      // The mock is given the URL that the client called, so each link that it derives from that is public.
      const url = this.publicRoot ? calledUrl(request.url, this.listenPath, this.publicRoot) : request.url;
      if (url === undefined) {
        response = noSuchPath(`The service is at ${this.listenPath}/.`);
      } else if (hasBody(request)) {
        body = await readBody(request, limits.bodyBytes);
        const excess = body && this.definition.readsXml && xmlExcess(body, limits);
        const { method, headers, signal } = request;
        if (!body)
          response = breach(
            WITHIN_LIMITS,
            413,
            `The body is larger than ${limits.bodyBytes} bytes (the limit bodyBytes).`,
          );
        else if (excess) response = breach(WITHIN_LIMITS, 400, `The body ${excess}.`);
        else response = await serve(new Request(url, { method, headers, signal, body }), connection);
      } else {
        const { method, headers, signal } = request;
        response = await serve(this.publicRoot ? new Request(url, { method, headers, signal }) : request, connection);
      }
    } catch (error) {
      response = problem(...failureOf(error));
    }
    const { clock } = this.context;
    if (connection.cleartext && response.status >= 400)
      withBreach(response, 'Use TLS', 'The request came as plain HTTP.');
    if (clock.offsetMs !== 0) response.headers.set('Date', new Date(clock.now()).toUTCString());
    this.journal.record(request, body, response.status, clock.now(), breachOf(response));
    return response;
  }

  /** Makes these the only faults and dialects in force. The data stays. */
  async switchTo(selection: VariantSelection): Promise<void> {
    const found = await findVariants(this.definition, selection);
    this.context.parts.change(found);
    await this.running.prepare?.();
    const ids = (kind: string): string[] => found.filter((each) => each.kind === kind).map(({ id }) => id);
    this.selection = { faults: ids('fault'), dialects: ids('dialect') };
    this.variantNotes = variantNotes(found, selection);
  }

  /** Returns to how a new mock with the same options would be. */
  async reset(): Promise<void> {
    this.context.clock.move(-this.context.clock.offsetMs);
    this.journal.clear();
    this.network.set(this.options.network);
    await this.switchTo(this.options);
    await this.fill(true);
  }

  /** Carries out an action of the hook. Returns false when this mock does not offer it. */
  async act(action: string, argument: number | HookFile, notes: string[] = []): Promise<boolean> {
    if (typeof argument === 'number') {
      if (action === 'clock') this.context.clock.move(argument * SECOND);
      return action === 'clock';
    }
    const { actions = {} } = this.running;
    if (!Object.hasOwn(actions, action)) return false;
    const excess = this.definition.readsXml && xmlExcess(argument.content, this.context.limits);
    if (excess) throw new InputError(`${argument.name} ${excess}.`);
    await actions[action]?.(argument, notes);
    return true;
  }

  get actions(): string[] {
    return Object.keys(this.running.actions ?? {});
  }

  async overview(most: number): Promise<Overview> {
    return (await this.running.overview?.(most)) ?? { noun: 'feature', total: 0, atSea: false, features: [] };
  }

  targets(url?: string): Record<string, Record<string, unknown>> {
    return this.running.targets(url);
  }

  /** Undefined when this mock does not speak SIP. */
  async listenForSip(options: ListenOptions): Promise<Listener | undefined> {
    return this.running.listenForSip?.(options, this.journal);
  }

  async close(): Promise<void> {
    try {
      await this.service?.close?.();
      this.context.store.close();
    } finally {
      this.folder.release();
    }
  }

  private get running(): Service {
    if (!this.service) throw new Error('The mock has not started.');
    return this.service;
  }

  private async start(): Promise<void> {
    if (!this.options.http) this.context.certificates = await Certificates.open(this.context.folder);
    this.service = await this.definition.open(this.context);
    await this.switchTo(this.options);
    await this.fill(this.context.store.isNew);
  }

  private async fill(fresh: boolean): Promise<void> {
    const { load = [] } = this.options;
    if (fresh) await this.running.clear();
    if (load.length > 0) this.loaded = await this.running.load(load);
    else if (fresh) await this.running.loadSamples();
  }
}
