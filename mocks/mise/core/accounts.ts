/** The trusted systems that the mock knows. Their passwords are samples, and are published in the manual. */
import { RECORD_TYPES, type RecordType } from '../../../formats/mise/namespaces.js';

export const INDICATORS: readonly string[] = ['LEI', 'PPI', 'COI'];
export const SCOPES: readonly string[] = ['HurricaneKatrina', 'HurricaneSandy', 'DeepwaterHorizon'];

/** What a system or a user holds. */
export interface Clearance {
  indicators: readonly string[];
  /** A system's owner, or a user's citizenships, as three-letter codes. */
  nations: readonly string[];
}

export interface Account {
  user: string;
  password: string;
  entityId: string;
  publishes: readonly RecordType[];
  searches: readonly RecordType[];
  indicators: readonly string[];
  nation: string;
  /** The user who is logged in, in the profile `trust-fabric`. */
  onBehalfOf?: Clearance;
}

function account(user: string, password: string, limits: Partial<Account> = {}): Account {
  const rights = { publishes: RECORD_TYPES, searches: RECORD_TYPES, indicators: INDICATORS, nation: 'USA' };
  return { user, password, entityId: `https://${user}.example/`, ...rights, ...limits };
}

const NOT_POSITIONS = RECORD_TYPES.filter((type) => type !== 'pos');

export const ACCOUNTS = {
  main: account('harbour-control', 'sample-7kq2-vx9m'),
  second: account('coastal-radar', 'sample-3hd8-tw5c'),
  restricted: account('customs-desk', 'sample-9rb4-ne6z', { publishes: NOT_POSITIONS, searches: NOT_POSITIONS }),
  unprivileged: account('pilots-office', 'sample-5fy1-gu8p', { publishes: [], indicators: ['COI'] }),
  canadian: account('halifax-traffic', 'sample-2jw6-cs4x', {
    publishes: [],
    indicators: ['PPI', 'COI'],
    nation: 'CAN',
  }),
  publishOnly: account('ais-feeder', 'sample-8mt3-ka7d', { searches: [] }),
} satisfies Record<string, Account>;

export function accountNamed(user: string): Account | undefined {
  return Object.values(ACCOUNTS).find((each) => each.user === user);
}

export function basicAuthorization({ user, password }: Account): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}
