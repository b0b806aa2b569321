import { onTestFinished } from 'vitest';
import type { RunningMock, ServerOptions } from '../../mocks/host/server.js';
import { startMock } from '../../runner/mock.js';

/** A bundled mock in this process, until the test ends. */
export async function runningMock(name: string, options?: ServerOptions) {
  const mock = await startMock(name, options);
  onTestFinished(() => mock.close());
  return mock;
}

/** Stands between a mock's socket and its behaviour. */
export function intercept(
  { instance }: RunningMock,
  handle: (request: Request, forward: (request: Request) => Promise<Response>) => Promise<Response>,
) {
  const original = instance.fetch.bind(instance);
  instance.fetch = (request, connection) => handle(request, (onward) => original(onward, connection));
}

/** Makes the MISE mock answer 409 where it should answer a delete with 204. The record is still removed. */
export function spoilDeletes(mock: RunningMock, body: (request: Request) => string = () => '') {
  intercept(mock, async (request, forward) => {
    const response = await forward(request);
    return request.method === 'DELETE' && response.ok ? new Response(body(request), { status: 409 }) : response;
  });
}

export const callControl = ({ url, token }: RunningMock['control'], method: string, path: string, body?: unknown) =>
  fetch(`${url}/${path}`, { method, headers: { Authorization: `Bearer ${token}` }, body: JSON.stringify(body) });
