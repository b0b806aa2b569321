import type { MswMock, MswOptions } from '../mocks/host/msw.js';
import { serveMock, type RunningMock, type ServerOptions } from '../mocks/host/server.js';
import { loadMock } from './catalogue.js';

/** Serves a reference implementation on a socket. */
export async function startMock(name: string, options: ServerOptions = {}): Promise<RunningMock> {
  return serveMock(await loadMock(name), options);
}

/** A reference implementation as msw handlers that answer below `url`. */
export async function mockHandlers(name: string, url: string, options: MswOptions = {}): Promise<MswMock> {
  const { mswMock } = await import('../mocks/host/msw.js');
  return mswMock(await loadMock(name), url, options);
}

/** Starts each mock once. If one cannot start, none is left running. */
export async function startMocks(names: readonly string[], profile?: string): Promise<RunningMock[]> {
  const started: RunningMock[] = [];
  try {
    for (const name of new Set(names)) started.push(await startMock(name, { profile }));
    return started;
  } catch (error) {
    await Promise.all(started.map((mock) => mock.close()));
    throw error;
  }
}
