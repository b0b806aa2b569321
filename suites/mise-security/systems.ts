/** The trusted systems that a check can speak as, and their users. */
import { signedAssertion, type LawfulAssertion } from '../../fixtures/mise/assertions.js';
import type { Clearance } from '../../formats/mise/attributes.js';
import type { Assertion } from '../../formats/saml/assertion.js';
import type { Signer } from '../../formats/saml/signature.js';
import { expect, setUp, statusMatches, untested, type Client, type Context, type Reply } from '../harness/index.js';
import { signerOf } from '../common/mise/federation.js';
import { cookiesOf } from '../common/mise/cookies.js';
import { assertionFor, carrying, clearanceOf, postLogin } from '../common/mise/login.js';
import type { ErrorCode } from './refusals.js';

/** A session. */
export interface User {
  /** Names the user in a failure. */
  description: string;
  /** A new client with the session's cookie, since the target may have told an earlier one to drop it. */
  via(system?: Client): Client;
}

/** What the main system holds, which decides what records can be planted and seen. */
export interface Home {
  clearance: Clearance;
  nation: string;
  /** Its indicators beyond COI, the strictest first. */
  guarded: string[];
}

export const citizen = (nation: string, ...indicators: string[]): Clearance => ({
  indicators: [...new Set([...indicators, 'COI'])],
  nations: [nation],
});

class System {
  readonly http: Client;
  private readonly context: Context;
  private readonly name: string;
  private keys: Signer | undefined;

  constructor(context: Context, http: Client, name: string) {
    this.context = context;
    this.http = http;
    this.name = name;
  }

  get signer(): Signer {
    return (this.keys ??= signerOf(this.context, this.http));
  }

  holds(): Promise<Clearance> {
    return setUp(`find out what ${this.name} holds`, () => clearanceOf(this.context, this.http));
  }

  /** By default, of a user who holds COI only, which every consumer may assert. */
  async assertion(user?: Clearance): Promise<LawfulAssertion> {
    const [nation = 'USA'] = user?.nations ?? (await this.holds()).nations;
    return assertionFor(this.context, this.http, user ?? citizen(nation));
  }

  sign(assertion: Assertion): string {
    return signedAssertion(assertion, this.signer);
  }

  /** Posts an assertion under this system's signature, or any text as it is. */
  login(body: Assertion | string): Promise<Reply> {
    return postLogin(this.context, this.http, typeof body === 'string' ? body : this.sign(body));
  }

  sessionFrom(reply: Reply, description: string): User {
    return {
      description: `${description} on ${this.name}`,
      via: (system = this.http) => carrying(system.as(system.identity), cookiesOf(reply)),
    };
  }

  /** Logs in with an assertion that the target must take. */
  session(assertion: Assertion, description = 'a user'): Promise<User> {
    return setUp(`log in as ${description}`, async () => this.opened(await this.login(assertion), description));
  }

  /** By default, a user who holds all that the system does. */
  async user(clearance?: Clearance): Promise<User> {
    const held = clearance ?? (await this.holds());
    return this.session(await this.assertion(held), describe(held));
  }

  /** For an assertion that the target may refuse, which is one way to keep a record back. There is then no user. */
  claim(assertion: Assertion, description: string): Promise<User[]> {
    return setUp(`log in as ${description}`, async () => {
      const reply = await this.login(assertion);
      if (!statusMatches(reply.status, '4xx')) return [this.opened(reply, description)];
      this.context.notes.push(`The login of ${description} on ${this.name} was refused with ${reply.status}.`);
      return [];
    });
  }

  async claiming(clearance: Clearance): Promise<User[]> {
    return this.claim(await this.assertion(clearance), describe(clearance));
  }

  private opened(reply: Reply, description: string): User {
    expect(reply).toHaveStatus('2xx');
    expect(reply).toHaveHeader('Set-Cookie');
    return this.sessionFrom(reply, description);
  }
}

function describe({ indicators, nations }: Clearance): string {
  return `a citizen of ${nations.join(' and ')} with ${indicators.join(', ')}`;
}

const ACCOUNTS = {
  unprivileged: 'a consumer that holds only COI',
  foreign: 'a consumer of another nation',
  publishOnly: 'a system that is not a consumer',
  second: 'another consumer',
  reader: 'another consumer',
};

export class Systems {
  readonly main: System;
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
    this.main = new System(context, context.http, 'the main system');
  }

  has(name: keyof typeof ACCOUNTS): boolean {
    return this.context.target.accounts[name] !== undefined;
  }

  account(name: keyof typeof ACCOUNTS): System {
    return new System(this.context, this.context.account(name, ACCOUNTS[name]), `accounts.${name}`);
  }

  /** Any other member, a consumer if there is one. */
  other(): System {
    return this.account(this.otherName);
  }

  /** Codes that also fit when `other` may be no consumer, since a request then breaks a second rule. */
  forOthersRole(...codes: ErrorCode[]): ErrorCode[] {
    return ['second', 'publishOnly'].includes(this.otherName) ? codes : [];
  }

  private get otherName(): keyof typeof ACCOUNTS {
    const names = ['unprivileged', 'foreign', 'reader', 'second', 'publishOnly'] as const;
    return names.find((name) => this.has(name)) ?? 'unprivileged';
  }

  async home(): Promise<Home> {
    const clearance = await this.main.holds();
    const [nation = 'USA'] = clearance.nations;
    const usable = nation === 'USA' ? ['LEI', 'PPI'] : ['PPI'];
    return { clearance, nation, guarded: usable.filter((each) => clearance.indicators.includes(each)) };
  }

  /** For a check that needs a record which the main system may see and one of its users may not. */
  async privilegedHome(): Promise<Home & { lock: string }> {
    const home = await this.home();
    const lock = home.guarded.at(-1) ?? untested('needs a main identity that holds PPI or LEI: see options.user');
    return { ...home, lock };
  }

  /** A nation other than the main system's: that of `accounts.foreign`, when there is one. */
  async abroad(): Promise<string> {
    const { nation } = await this.home();
    if (!this.has('foreign')) return nation === 'CAN' ? 'FRA' : 'CAN';
    const [other = nation] = (await this.account('foreign').holds()).nations;
    return other === nation ? untested(`needs a consumer from outside ${nation}: change accounts.foreign`) : other;
  }
}
