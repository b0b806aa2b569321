import type { Connection, MockContext } from '../../../host/definition.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import type { Call, Endpoint } from './model.js';
import { refuse } from './refusal.js';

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

export function access({ certificates }: MockContext): AccessParts {
  return {
    authenticate({ client }) {
      if (!certificates) return CLIENT_NAMES.main;
      if (!client) return refuse('unauthenticated', 'A client certificate is required.');
      if (!client.trusted)
        return refuse('unauthenticated', 'The client certificate has expired, or is not from our authority.');
      const { subject } = client.certificate;
      return /^CN=(.*)$/m.exec(subject)?.[1] ?? subject;
    },

    permits: ({ client, endpoint }) => client !== CLIENT_NAMES.restricted || OPEN.has(endpoint),
  };
}
