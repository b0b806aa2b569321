import type { Connection } from '../../../host/definition.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import type { Call, Endpoint } from './model.js';
import type { Authentication } from '../../core/authentication.js';

export interface AccessParts {
  /** The client's name, from its certificate. */
  authenticate(connection: Connection): string;
  /** The access policy. */
  permits(call: Call): boolean;
}

/** These tell what exists, but give no data and change nothing. */
const OPEN = new Set<Endpoint>([
  'versions',
  'transactions',
  'since',
  'committed',
  'notCommitted',
  'formats',
  'codings',
]);

export function access(authentication: Authentication): AccessParts {
  return {
    authenticate: (connection) => authentication.authenticate(connection),
    permits: ({ client, endpoint }) => client !== CLIENT_NAMES.restricted || OPEN.has(endpoint),
  };
}
