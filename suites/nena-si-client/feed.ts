/** The server's side of a scenario: it makes transactions and announces them, and keeps the facts. */
import { sampleCounty } from '../../fixtures/nena/county.js';
import { ALDER_FALLS } from '../../fixtures/nena/plan.js';
import { spareAddress } from '../../fixtures/nena/streets.js';
import type { Feature } from '../../formats/geopackage/model.js';
import { writeGeoPackage } from '../../formats/geopackage/writer.js';
import { standardLayer } from '../../formats/nena/layers.js';
import { isAccepted, type Sent, type Stage } from '../harness/clients/index.js';
import type { Endpoint } from '../harness/index.js';
import { SpatialInterface } from '../common/nena/si/client.js';
import { isGap, type Transaction } from '../common/nena/si/model.js';
import { type Caller, type Facts, type Logged, type Notice } from './facts.js';
import { mayCall, post } from './notifier.js';
import { delivers, DOWNLOADS, isOneOf, isSubscription } from './wire.js';

const ADDRESSES = 'SiteStructureAddressPoint';
/** The county's history uses the spare addresses before this one. */
const FIRST_SPARE = 5;
const QUIET_MS = 150;
const QUIET_ROUNDS = 4;
const UNREADABLE = [400, 415, 422];

export class Feed {
  readonly facts: Facts;
  /** Answers 454 to the next download. */
  failsNextDownload = false;
  private readonly stage: Stage;
  private readonly si: SpatialInterface;
  private sink: Promise<Endpoint> | undefined;
  private notifyUrl: string | undefined;
  private spare = FIRST_SPARE;
  private running = false;

  private constructor(stage: Stage, si: SpatialInterface, history: readonly Transaction[]) {
    this.stage = stage;
    this.si = si;
    const log = history.map((each) => ({ id: each.id, gap: isGap(each), madeAt: 0 }));
    this.facts = { log, after: null, until: '', notices: [], addresses: {} };
    for (const feature of sampleCounty().find(({ layer }) => layer.name === ADDRESSES)?.features ?? [])
      this.note(feature);
    stage.intercept((sent, forward) => this.serve(sent, forward));
  }

  static async open(stage: Stage): Promise<Feed> {
    const { context } = stage;
    const profile = context.profile === 'openapi' ? 'openapi' : 'prose';
    const si = new SpatialInterface(context, context.http, { profile, prefix: profile === 'prose' ? '' : 'v1/' });
    return new Feed(stage, si, await si.transactions());
  }

  /** Starts the client with a copy that lacks the last `behind` identifiers, or with none; `ahead` more will come. */
  async start(task: 'catch-up' | 'follow', behind: number | null, ahead = 0): Promise<void> {
    const { facts, stage } = this;
    facts.after = behind === null ? null : (facts.log.at(-1 - behind)?.id ?? null);
    facts.until = this.idAhead(ahead);
    const { after, until } = facts;
    await stage.start(task, task === 'follow' ? { after, until } : { after });
    this.running = true;
    const ended = (): void => void (this.running = false);
    stage.finished().then(ended, ended);
  }

  /** Each wait is false if the client ends first. */
  subscribed(): Promise<boolean> {
    return this.stage.until(() => this.stage.journal.some((sent) => isSubscription(sent) && sent.status === 200));
  }

  taken(transaction: Logged): Promise<boolean> {
    return this.stage.until(() => this.stage.journal.some((sent) => delivers(sent, transaction)));
  }

  /** No request shows that a client has stopped reading the list. One that polls never does, so the wait is bounded. */
  async idle(): Promise<void> {
    const { context, journal } = this.stage;
    for (let round = 0, seen = -1; round < QUIET_ROUNDS && seen < journal.length; round++) {
      seen = journal.length;
      await context.waitUntil(context.now() + QUIET_MS);
    }
  }

  newAddress(): Feature {
    return spareAddress(ALDER_FALLS, this.spare++);
  }

  publish(feature = this.newAddress()): Promise<Logged> {
    this.note(feature);
    return this.transact('publish', feature);
  }

  delete(feature: Feature): Promise<Logged> {
    Reflect.deleteProperty(this.facts.addresses, String(feature.properties.NGUID));
    return this.transact('delete', feature);
  }

  /** The hook cannot use up an identifier, so this publishes a feature unchanged and has the lists show a zero. */
  leaveGap(unchanged: Feature): Promise<Logged> {
    return this.transact('publish', unchanged, true);
  }

  /** The text has an object and its example an array, so an endpoint that cannot read the one gets the other. */
  async announce(transaction: Logged): Promise<void> {
    const { status = 0 } = await this.notify(transaction, 'object', 'server');
    if (UNREADABLE.includes(status) && !transaction.gap) await this.notify(transaction, 'array', 'server');
  }

  async notify({ id, gap }: Logged, form: Notice['form'], caller: Caller): Promise<Notice> {
    const { facts, notifyUrl, stage } = this;
    const late = facts.log.at(-1)?.id === facts.until;
    const notice: Notice = { id, form, caller, sentAt: Date.now(), late };
    if (!notifyUrl) return notice;
    const body = JSON.stringify(form === 'array' ? [id] : { transactionId: id, operationsCount: gap ? 0 : 1 });
    // An endpoint that has only ever refused is not waited for twice.
    const hopeful = facts.notices.length === 0 || facts.notices.some(isAccepted);
    Object.assign(notice, await post(stage.context, notifyUrl, caller, body, () => this.running && hopeful));
    facts.notices.push(notice);
    return notice;
  }

  private idAhead(count: number): string {
    return String(BigInt(this.facts.log.at(-1)?.id ?? 0) + BigInt(count));
  }

  private note({ properties }: Feature): void {
    this.facts.addresses[String(properties.NGUID)] = properties.Add_Number;
  }

  private async transact(action: 'publish' | 'delete', feature: Feature, gap = false): Promise<Logged> {
    const { context } = this.stage;
    const file = context.scratchFile(`${context.unique()}.gpkg`);
    writeGeoPackage(file, [{ layer: standardLayer(ADDRESSES), features: [feature] }]);
    const transaction = { id: this.idAhead(1), gap, madeAt: Date.now() };
    this.facts.log.push(transaction);
    await context.hook(action, file);
    return transaction;
  }

  private async serve(sent: Sent, forward: () => Promise<Response>): Promise<Response> {
    if (isOneOf(sent, 'subscribe')) return this.subscribe(sent, forward);
    if (this.failsNextDownload && isOneOf(sent, ...DOWNLOADS)) {
      this.failsNextDownload = false;
      return new Response('The export failed.', { status: 454 });
    }
    const response = await forward();
    return response.ok && isOneOf(sent, 'list', 'since') ? this.showingGaps(response) : response;
  }

  private async showingGaps(response: Response): Promise<Response> {
    const page = (await response.json()) as { transactions: Transaction[] };
    for (const each of page.transactions)
      if (this.facts.log.some(({ id, gap }) => gap && id === each.id)) each.operationsCount = 0;
    return Response.json(page);
  }

  /** The mock accepts or refuses it; but it is given an endpoint of ours, and so never calls the client itself. */
  private async subscribe(sent: Sent, forward: () => Promise<Response>): Promise<Response> {
    const url = sent.url.searchParams.get('notifyUrl') ?? '';
    const prefix = this.si.profile === 'prose' ? '' : 'v1/';
    const isProper = sent.method === 'POST' && sent.path === `${prefix}subscribers/subscribe`;
    if (!isProper || !sent.entry.certificate?.trusted || !url.toLowerCase().startsWith('https:')) return forward();
    if (!mayCall(url)) {
      this.facts.uncalled = url;
      return new Response('notifyUrl must be on a loopback address, with no user name.', { status: 403 });
    }
    const { url: notifyUrl } = await (this.sink ??= this.stage.context.endpoint());
    const query = { ...Object.fromEntries(sent.url.searchParams), notifyUrl };
    const reply = await this.si.send('POST', 'subscribers/subscribe', query);
    if (reply.status !== 200) return new Response(reply.text(), { status: reply.status });
    if (isSubscription(sent)) this.notifyUrl = url;
    return Response.json({ ...(reply.json() as object), url });
  }
}
