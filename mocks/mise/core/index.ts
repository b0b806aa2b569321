/** What the services of the mock are built on. */
import type { Clock } from '../../host/clock.js';
import type { Limits } from '../../host/limits.js';
import type { Store } from '../../host/store.js';
import type { Documents } from './documents.js';
import type { Entitlement } from './entitlement.js';
import type { Links } from './links.js';
import type { Records } from './record.js';
import type { Repository } from './repository.js';
import type { Requests } from './request.js';
import type { Router } from './routes.js';

export interface Core {
  clock: Clock;
  store: Store;
  limits: Limits;
  requests: Requests;
  entitlement: Entitlement;
  documents: Documents;
  records: Records;
  repository: Repository;
  links: Links;
  router: Router;
}
