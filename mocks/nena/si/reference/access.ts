import { CLIENT_NAMES } from '../../core/identities.js';
import type { Call, Endpoint } from './model.js';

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

export class Access {
  /** The access policy. */
  permits({ client, endpoint }: Call): boolean {
    return client !== CLIENT_NAMES.restricted || OPEN.has(endpoint);
  }

  /** The certificate that clients are told is the PCA's, given that of the mock's own authority. */
  pcaFile(authorityFile: string): Promise<string> {
    return Promise.resolve(authorityFile);
  }
}
