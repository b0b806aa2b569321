/** The entries of `target.json` for each profile. */
import { RECORDSET_EDITION } from '../../formats/mise/profiles.js';
import type { MockContext } from '../host/definition.js';
import { ACCOUNTS, SCOPES } from './core/accounts.js';
import type { Security } from './core/security.js';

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
      // In the record-set edition, pages take the place of a limit.
      resultLimit: RECORDSET_EDITION.includes(context.profile) ? undefined : context.limits.searchResults,
      ...(root && security.announce?.(root)),
    },
  };
  return Object.fromEntries(security.suites.map((suite) => [suite, target]));
}
