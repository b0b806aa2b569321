import { http, type HttpHandler } from 'msw';
import type { MockDefinition } from './definition.js';
import { MockInstance, type InstanceOptions } from './instance.js';

export interface MswMock {
  /** For `setupServer(...handlers)`. */
  handlers: HttpHandler[];
  /** The clock, journal, reset and variants. Close it when the tests end. */
  instance: MockInstance;
}

export type MswOptions = Omit<InstanceOptions, 'basePath' | 'http'>;

/** The mock as msw handlers that answer every request below `url`, in this process. */
export async function mswMock(definition: MockDefinition, url: string, options: MswOptions = {}): Promise<MswMock> {
  const { origin, pathname } = new URL(url);
  const instance = await MockInstance.open(definition, { ...options, basePath: pathname, http: true });
  const root = `${origin}${instance.context.basePath}`;
  const handler = http.all(
    ({ request }) => request.url.startsWith(root) && /^([/?]|$)/.test(request.url.slice(root.length)),
    ({ request }) => instance.fetch(request),
  );
  return { handlers: [handler], instance };
}
