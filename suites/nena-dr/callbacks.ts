/** Reads what the target posts to us. */
import type { Message } from '../../formats/nena/discrepancy.js';
import {
  expect,
  fail,
  untested,
  type Context,
  type Delivery,
  type Endpoint,
  type EndpointOptions,
} from '../harness/index.js';
import { jsonOf } from '../common/nena/si/notifications.js';
import { expectMessage } from './client.js';

export function trustedEndpoint(context: Context, options?: EndpointOptions): Promise<Endpoint> {
  context.requireWrites();
  if (!context.target.listen?.cert)
    untested('needs a certificate for our endpoint that the target trusts: set --listen-cert and --listen-key');
  return context.endpoint({ answer: () => 201, ...options });
}

/** The posts that carry something. A server may first ask for Versions, or try whether we are there. */
export const postsTo = ({ deliveries }: Endpoint): Delivery[] => deliveries.filter(({ body }) => body.length > 0);

export function firstPost(endpoint: Endpoint, what: string): Delivery {
  return postsTo(endpoint)[0] ?? fail(`${endpoint.url} got no ${what}: ${endpoint.trouble ?? 'nothing came'}`);
}

export async function postedMessage<Body>(delivery: Delivery, message: Message): Promise<Body> {
  expect(delivery.method, 'the method').toEqual('POST');
  expect(delivery.headers['content-type'], 'Content-Type').toMatch(/^application\/json\b/i, 'application/json');
  const body = jsonOf(delivery);
  await expectMessage(message, body, 'what was posted to us');
  return body as Body;
}
