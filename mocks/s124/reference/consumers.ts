/** Who is calling. The credentials are samples, and are published in the manual. */
import { basicCredentials } from '../../host/credentials.js';
import type { Call } from './model.js';
import { Refusal } from './refusal.js';

export const CONSUMERS = {
  main: { name: 'ferry-bridge', secret: 'sample-4nw8-qd2k' },
  second: { name: 'vts-centre', secret: 'sample-6tz3-hm7r' },
};

const HOW = 'Send a sample token as Bearer, or a sample account as Basic. They are in docs/mock-s124.md.';

export class Consumers {
  /** The caller's name. */
  authenticate({ headers }: Call): string {
    const header = headers.get('authorization');
    if (header === null) throw new Refusal('no-credentials', `The request has no Authorization header. ${HOW}`);
    const token = /^Bearer +(\S+)$/i.exec(header)?.[1];
    const [user, password] = basicCredentials(header);
    const known = Object.values(CONSUMERS).find(
      ({ name, secret }) => token === secret || (user === name && password === secret),
    );
    if (known) return known.name;
    throw new Refusal('wrong-credentials', `These credentials match no consumer. ${HOW}`);
  }
}
