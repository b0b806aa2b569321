/** Asks for planted records as one user or another, and judges who gets what. */
import type { Specimen } from '../common/mise/drafts.js';
import { causesUnlessReadOnly, TEST_RECORDS } from '../common/mise/effects.js';
import {
  anyOf,
  Blocked,
  expect,
  fail,
  quietly,
  setUp,
  statusMatches,
  type Client,
  type Context,
  type HttpRequest,
  type Query,
  type Reply,
} from '../harness/index.js';
import type { Facts } from './facts.js';
import { ROUTES, SEARCH, type Form, type Question, type Route } from './routes.js';
import type { Marked, Scene } from './scene.js';
import type { User } from './systems.js';
import { shows } from './traces.js';

/** A question that is known to bring the records to someone who may see them. */
export interface Way {
  route: Route;
  question: Question;
}

const scopeSpellings = (scope?: string): [Query, ...Query[]] => (scope ? [{ Scope: scope }, { scope }] : [{}]);

/** The answer of a gateway in trouble, which says nothing of the service behind it. */
const isOutage = ({ status }: Reply): boolean => statusMatches(status, 502, 503, 504);

export function isOffered({ name, edition }: Route, facts: Facts): boolean {
  return edition === undefined || edition === facts.edition || facts.extraRoutes.includes(name);
}

export class Readings {
  private readonly context: Context;
  private readonly facts: Facts;
  private readonly scene: Scene;
  /** Fixed, so that a question reads the same for each user, and an answer that was cached for another shows. */
  private readonly now: number;

  constructor(context: Context, facts: Facts, scene: Scene) {
    this.context = context;
    this.facts = facts;
    this.scene = scene;
    this.now = context.now();
  }

  /** The routes that the target's edition of search must have. */
  get required(): Route[] {
    return ROUTES.filter(({ edition = this.facts.edition }) => edition === this.facts.edition);
  }

  /** Those, and the ones of the other edition that the target has as well. */
  get offered(): Route[] {
    causesUnlessReadOnly(this.context, TEST_RECORDS); // The probe found the others with a planted record.
    return ROUTES.filter((route) => isOffered(route, this.facts));
  }

  /** Asks by a route, in its first spelling. */
  ask(client: Client, route: Route, record: Specimen): Promise<Reply> {
    return client.send(this.request(route.forms[0][0], record));
  }

  /** A search that matches nothing, to see whether a caller is let in. */
  anything(client: Client): Promise<Reply> {
    return this.ask(client, SEARCH, this.scene.record('COI', 'USA'));
  }

  async expectAdmitted(user: User, what: string, system?: Client): Promise<void> {
    // Whether a search with no match may answer 404 is for mise-search to judge.
    expect(await this.anything(user.via(system)), what).toHaveStatus('2xx', 404);
  }

  /**
   * The positive control: waits until the witness gets the records, and returns the ways in which they came.
   * A route of the other edition adds none when the target does not offer it.
   */
  async ways(routes: readonly Route[], witness: User, records: readonly [Marked, ...Marked[]]): Promise<Way[]> {
    const ways: Way[] = [];
    for (const route of routes.filter((each) => this.offered.includes(each))) {
      const [first, ...others] = route.forms;
      ways.push(await this.awaited(route, first, witness, records));
      const dependent = (route.dependentForms ?? []).filter(({ needs }) => this.offered.includes(needs));
      for (const form of [...others, ...dependent.map((each) => each.form)]) {
        const way = await quietly(() => this.working(route, form, witness, records));
        if (way) ways.push(way);
      }
    }
    return ways;
  }

  /** The text names no status for a record that one may not see. Any will do, except those of a gateway in trouble. */
  async expectHidden(ways: Way[], users: readonly User[], records: readonly Marked[], scope?: string): Promise<void> {
    for (const way of ways) {
      for (const user of users) {
        for (const more of scopeSpellings(scope)) {
          const answers = await this.answers(way, user, records, more);
          const leak = answers.find(({ reply, record }) => shows(reply, record));
          const outage = answers.find(({ reply }) => isOutage(reply))?.reply;
          if (outage && !leak)
            throw new Blocked(`${way.route.description} got ${outage.status}, which shows nothing`, outage);
          if (!leak) continue;
          const how = `${way.route.description}${scope ? ` that names the scope ${scope}` : ''}`;
          fail(
            `${how} gave ${user.description} the record ${leak.record.id}, which is ${leak.record.policy}`,
            leak.reply,
          );
        }
      }
    }
  }

  /** Judges each route by its first way. */
  async expectShown(ways: Way[], user: User, records: readonly Marked[], scope?: string): Promise<void> {
    const [spelling, ...others] = scopeSpellings(scope);
    for (const way of ways.filter(({ route, question }) => route.forms[0].includes(question))) {
      const asking = (more: Query) => (): Promise<void> => this.delivers(way, user, records, more);
      await this.context.eventually('access', () => anyOf(asking(spelling), ...others.map(asking)));
    }
  }

  /** The names of the other edition's routes that answer a question about this record, or that an outage may hide. */
  async findExtraRoutes(witness: User, record: Marked): Promise<string[]> {
    await this.awaited(SEARCH, SEARCH.forms[0], witness, [record]);
    const names = new Set<string>();
    for (const { name, forms } of ROUTES.filter((route) => !this.required.includes(route))) {
      for (const question of forms[0]) {
        if (names.has(name)) break;
        const reply = await quietly(() => witness.via().send(this.request(question, record)));
        if (reply && (reply.status === 200 || isOutage(reply))) names.add(name);
      }
    }
    return [...names];
  }

  private request(question: Question, record: Specimen, more: Query = {}): HttpRequest {
    const { mise, box } = this.scene;
    const type = record.type === 'pos' ? this.facts.posName : record.type;
    const request = question({ record, type, box, now: this.now, entityId: () => mise.entityId });
    return { ...request, query: { ...request.query, ...more } };
  }

  /** A question that is the same for several records is asked once. */
  private async answers(
    { question }: Way,
    user: User,
    records: readonly Marked[],
    more?: Query,
  ): Promise<{ record: Marked; reply: Reply }[]> {
    const replies = new Map<string, Reply>();
    const answers = [];
    for (const record of records) {
      const request = this.request(question, record, more);
      const reply = replies.get(JSON.stringify(request)) ?? (await user.via().send(request));
      replies.set(JSON.stringify(request), reply);
      answers.push({ record, reply });
    }
    return answers;
  }

  private async delivers(way: Way, user: User, records: readonly Marked[], more?: Query): Promise<void> {
    const asking = `${way.route.description} by ${user.description}`;
    for (const { record, reply } of await this.answers(way, user, records, more)) {
      expect(reply, `${asking} for a record that is ${record.policy}`).toHaveStatus(200);
      if (!shows(reply, record)) fail(`${asking} lacks the record ${record.id}, which is ${record.policy}`, reply);
    }
  }

  private working(route: Route, [first, ...others]: Form, user: User, records: readonly Marked[]): Promise<Way> {
    const trying = (question: Question) => async (): Promise<Way> => {
      await this.delivers({ route, question }, user, records);
      return { route, question };
    };
    return anyOf(trying(first), ...others.map(trying));
  }

  private awaited(route: Route, form: Form, witness: User, records: readonly Marked[]): Promise<Way> {
    return setUp('show that the records are there', () =>
      this.context.eventually(`indexing for ${route.name}`, () => this.working(route, form, witness, records)),
    );
  }
}
