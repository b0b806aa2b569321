import type { MockContext } from '../../host/definition.js';
import type { Connection } from '../../host/handler.js';
import { CLIENT_NAMES } from './identities.js';

/** The client has not shown who it is. Each protocol answers this in its own way. */
export class Unauthenticated extends Error {}

export class Authentication {
  private readonly context: MockContext;

  constructor(context: MockContext) {
    this.context = context;
  }

  /** The client's name, from its certificate. Throws `Unauthenticated`. */
  authenticate({ client }: Connection): string {
    if (!this.context.certificates) return CLIENT_NAMES.main;
    if (!client) throw new Unauthenticated('A client certificate is required.');
    if (!client.trusted) throw new Unauthenticated('The client certificate has expired, or is not from our authority.');
    const { subject } = client.certificate;
    return /^CN=(.*)$/m.exec(subject)?.[1] ?? subject;
  }
}
