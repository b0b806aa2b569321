import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../formats/files.js';
import type { ScenarioFile } from '../../mocks/clients/definition.js';
import { tlsFor, type RunningMock } from '../../mocks/host/server.js';
import { listen, type Listener } from '../../mocks/host/sockets.js';
import type { VariantSelection } from '../../mocks/host/selection.js';
import type { Sent } from '../../suites/harness/clients/journal.js';
import type {
  BadCertificate,
  ClientEnding,
  Interceptor,
  Scenario,
  Stage,
  Transcript,
} from '../../suites/harness/clients/scenario.js';
import type { Context } from '../../suites/harness/context.js';
import type { Suite } from '../../suites/harness/suite.js';
import { badCertificate } from './certificates.js';
import { Front } from './front.js';
import type { Cue, Performer } from './performers.js';

/** What the scenarios of one suite share. */
export interface Production {
  suite: Suite;
  mock: RunningMock;
  performer: Performer;
  deadlineMs: number;
  /** For the files that the client is given. */
  folder: string;
  /** The port of the scenario before, for a client that needs the same one. */
  port?: number;
  signal?: AbortSignal;
}

const HOST = '127.0.0.1';
const RESULT_BYTES = 16 * 1024 * 1024;

/** The mock's configuration as the client gets it: with the client's address, its own suite's id, and no hook. */
function clientConfig({ suite, mock }: Production, url: string): string {
  const { targets } = JSON.parse(readFileSync(mock.configFile, 'utf8').replaceAll(mock.url, url)) as {
    targets: Record<string, object>;
  };
  const entries = Object.entries({ ...targets, [suite.id]: targets[suite.counterpart ?? ''] });
  const unhooked = entries.map(([id, entry]) => [id, { ...entry, hook: undefined, hookRewindsClock: undefined }]);
  return JSON.stringify({ format: 1, targets: Object.fromEntries(unhooked) as object }, null, 2);
}

/** One scenario being played. */
export class LiveStage implements Stage {
  readonly context: Context;
  private readonly production: Production;
  private readonly scenario: Scenario;
  private readonly place: Pick<Cue, 'index' | 'total'>;
  private readonly front: Front;
  private readonly stop = new AbortController();
  private readonly resultFile: string;
  private certificate: BadCertificate | undefined;
  private listener: Listener | undefined;
  private performance: Promise<ClientEnding> | undefined;
  private over = false;

  constructor(production: Production, scenario: Scenario, place: Pick<Cue, 'index' | 'total'>, context: Context) {
    this.production = production;
    this.scenario = scenario;
    this.place = place;
    this.context = context;
    this.front = new Front(production.mock.instance).on('flood', () => this.stop.abort());
    this.resultFile = join(production.folder, 'result.json');
    rmSync(this.resultFile, { force: true });
  }

  get journal(): readonly Sent[] {
    return this.front.journal;
  }

  vary(variants: VariantSelection): Promise<void> {
    return this.production.mock.instance.switchTo(variants);
  }

  intercept(interceptor: Interceptor): void {
    this.front.interceptor = interceptor;
  }

  present(certificate: BadCertificate): void {
    this.certificate = certificate;
  }

  async start(task: string, data: object): Promise<void> {
    const { suite, mock, performer, deadlineMs, folder, signal } = this.production;
    const { name, description } = this.scenario;
    const url = await this.open();
    const environment = {
      PLUMBLINE_TARGET: url,
      PLUMBLINE_CONFIG: join(folder, 'target.json'),
      PLUMBLINE_SCENARIO: join(folder, 'scenario.json'),
    };
    const about = { suite: suite.id, scenario: name, description, resultFile: this.resultFile };
    const file: ScenarioFile = { format: 1, ...about, profile: mock.instance.context.profile, task, data };
    writeAtomically(environment.PLUMBLINE_CONFIG, clientConfig(this.production, url), 0o600);
    writeAtomically(environment.PLUMBLINE_SCENARIO, JSON.stringify(file, null, 2));

    const stop = (): void => this.stop.abort();
    const timer = setTimeout(stop, deadlineMs);
    signal?.addEventListener('abort', stop);
    if (signal?.aborted) stop();
    const cue = { ...about, ...this.place, environment, quietMs: () => this.front.quietMs(), signal: this.stop.signal };
    this.performance = performer.perform(cue).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
      this.over = true;
      this.front.emit('change');
    });
    this.performance.catch(() => undefined); // `finished` reports it.
  }

  async until(holds: () => boolean): Promise<boolean> {
    while (!holds()) {
      if (this.over || !this.performance) return false;
      await once(this.front, 'change');
    }
    return true;
  }

  async finished(): Promise<void> {
    await this.performance;
  }

  /** Stops whatever still runs, and hands over what was seen. */
  async close(): Promise<Omit<Transcript, 'facts'>> {
    this.stop.abort();
    try {
      const ending = (await this.performance) ?? { how: 'stopped', output: '' };
      const { journal, connections } = this.front;
      const readable = existsSync(this.resultFile) && statSync(this.resultFile).size <= RESULT_BYTES;
      const result = readable ? readFileSync(this.resultFile, 'utf8').replace(/^\uFEFF/, '') : undefined;
      return { journal: journal.map(({ entry }) => entry), connections, ending, result };
    } finally {
      await this.listener?.close();
    }
  }

  private async open(): Promise<string> {
    const { mock, performer, port = 0 } = this.production;
    const tls = await tlsFor(mock.instance, HOST);
    const authority = mock.instance.context.certificates?.authority;
    if (tls && authority && this.certificate) Object.assign(tls, await badCertificate(this.certificate, authority));
    this.listener = await listen((request, connection) => this.front.serve(request, connection), {
      host: HOST,
      port,
      tls,
      onConnection: () => this.front.connected(),
    });
    if (performer.byHand) this.production.port = Number(new URL(this.listener.origin).port);
    return this.listener.origin;
  }
}
