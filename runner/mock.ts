import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { codeOf, InputError, messageOf } from '../formats/errors.js';
import type { MockInstance } from '../mocks/host/instance.js';
import type { MswMock, MswOptions } from '../mocks/host/msw.js';
import { serveMock, type RunningMock, type ServerOptions } from '../mocks/host/server.js';
import type { Hook } from '../suites/harness/hook.js';
import type { Suite } from '../suites/harness/suite.js';
import { loadMock } from './catalogue.js';

/** Serves a reference implementation on a socket. */
export async function startMock(name: string, options: ServerOptions = {}): Promise<RunningMock> {
  return serveMock(await loadMock(name), options);
}

/** The mock of a suite. A suite's profile that the mock does not have makes no difference to it. */
export async function startMockFor({ mock }: Pick<Suite, 'mock'>, options: ServerOptions = {}): Promise<RunningMock> {
  return startMock(mock, { ...options, profile: await mockProfile(mock, options.profile) });
}

export async function mockProfile(name: string, wanted = ''): Promise<string> {
  const { profiles } = await loadMock(name);
  return profiles.includes(wanted) ? wanted : profiles[0];
}

/** A reference implementation as msw handlers that answer below `url`. */
export async function mockHandlers(name: string, url: string, options: MswOptions = {}): Promise<MswMock> {
  const { mswMock } = await import('../mocks/host/msw.js').catch((error: unknown) => {
    if (codeOf(error) !== 'ERR_MODULE_NOT_FOUND' || !messageOf(error).includes("'msw'")) throw error;
    throw new InputError('mockHandlers needs msw 2 or 3 in your project: npm install --save-dev msw');
  });
  return mswMock(await loadMock(name), url, options);
}

/** The mock's hook, without a process. */
export function directHook(instance: MockInstance): Hook {
  return async (action, argument) => {
    try {
      const input =
        action === 'clock' ? Number(argument) : { name: basename(argument), content: await readFile(argument) };
      return { outcome: (await instance.act(action, input)) ? 'done' : 'not-offered' };
    } catch (error) {
      return { outcome: 'failed', reason: messageOf(error) };
    }
  };
}
