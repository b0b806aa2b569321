/** How a service joins the mock. */
import type { HookFile, MockContext, SipListening } from '../../host/definition.js';
import type { Atlas } from './atlas.js';
import type { Authentication } from './authentication.js';
import type { Identities } from './identities.js';
import type { Ledger } from './ledger.js';
import type { Outbound } from './outbound.js';
import type { TransactionIds } from './transaction-ids.js';

/** What every service is given. A variant may alter the last three, if its `defineVariants` lists their classes. */
export interface Surroundings {
  context: MockContext;
  ledger: Ledger;
  atlas: Atlas;
  identities: Identities;
  authentication: Authentication;
  outbound: Outbound;
  transactionIds: TransactionIds;
}

/** A request from a client that has been authenticated. */
export interface ServiceCall {
  request: Request;
  url: URL;
  /** The service's own root, with no final slash. */
  root: string;
  /** What follows the root, with no slash at either end. */
  path: string;
  client: string;
}

export type RootCall = Pick<ServiceCall, 'request' | 'url' | 'client'>;

interface Lifecycle {
  /** Called when the variants have changed or the data was cleared, and `stop` before that and at the end. */
  start?(): void | Promise<void>;
  stop?(): void | Promise<void>;
  clear?(): void;
  /** Called after an upload was taken. */
  committed?(): void;
}

/** The Spatial Interface, which answers every path that is in no other service's folder. */
export interface RootService extends Lifecycle {
  serve(call: RootCall): Promise<Response>;
  /** Answers a failed authentication, and any error that a service did not answer itself. */
  failure(error: unknown): Response;
  samplesHaveGap(): boolean;
  /** Its entry in `target.json`. */
  target(): Record<string, unknown>;
}

/** A service that answers under a folder of its own. */
export interface FedService extends Lifecycle {
  /** The path segment of its root, which is matched in any case. */
  folder: string;
  /** It answers its own errors, in its own form. */
  serve(call: ServiceCall): Response | Promise<Response>;
  /** Its suite, and what that suite's entry in `target.json` needs besides the common settings. */
  target(root: string): { suite: string; url?: string; accounts?: object; options?: object };
  loadSamples?(): void;
  /** Its own actions in the control API and the hook. */
  actions?: Record<string, (file: HookFile, notes: string[]) => void | Promise<void>>;
  listenForSip?: SipListening;
  /** Called after an upload was refused. */
  refused?(error: unknown): void;
}
