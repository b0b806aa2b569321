/** How callers are known in each profile, and the entries of `target.json` that follow from it. */
import { TRUST_FABRIC } from '../../formats/mise/profiles.js';
import type { Alteration, MockContext } from '../host/definition.js';
import { ACCOUNTS, basicAuthorization, SCOPES, type Account } from './core/accounts.js';
import type { Parts } from './parts.js';
import { recordsetOptions } from './search/reference/recordset.js';

export interface Security {
  parts: Alteration<Parts>;
  suites: readonly string[];
  /** The settings with which a suite calls as this account. */
  identityOf(account: Account): object;
  /** The settings of a system that is not a member, where there is more to that than a wrong password. */
  stranger?: object;
  /** Called with the service root once it is known. Returns more `options` for each target. */
  announce?(root: string): object;
  endSessions?(): void;
}

const HEADER_SECURITY: Security = {
  parts: () => ({}),
  suites: ['mise-publish', 'mise-search'],
  identityOf: (account) => ({ headers: { Authorization: basicAuthorization(account) }, entityId: account.entityId }),
};

/** The signature library is slow to load, so only the profile that needs it pays for that. */
export async function securityOf(context: MockContext): Promise<Security> {
  if (!TRUST_FABRIC.includes(context.profile)) return HEADER_SECURITY;
  return (await import('./security/index.js')).trustFabricSecurity(context);
}

export function targets(
  context: MockContext,
  security: Security,
  root?: string,
): Record<string, Record<string, unknown>> {
  const { main, second, restricted, unprivileged, canadian, publishOnly } = ACCOUNTS;
  const { stranger } = security;
  const others = { second, restricted, unprivileged, ...(stranger && { foreign: canadian, publishOnly }) };
  const accounts = Object.entries(others).map(([name, account]) => [name, security.identityOf(account)] as const);
  const target = {
    ...security.identityOf(main),
    accounts: { ...Object.fromEntries(accounts), ...(stranger && { stranger }) },
    options: {
      standIns: true,
      scope: SCOPES[0],
      resultLimit: context.limits.searchResults,
      ...recordsetOptions(context),
      ...(root && security.announce?.(root)),
    },
  };
  return Object.fromEntries(security.suites.map((suite) => [suite, target]));
}
