import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sendAction } from '../mocks/host/control-client.js';
import type { Call } from './http.js';
import type { Server, Workspace } from './processes.js';

export interface MockProcess extends Server {
  url: string;
  /** The headers and certificates of its main account. */
  credentials: Call;
  /** Carries out an action of the hook. */
  act(action: 'publish' | 'delete', file: string): Promise<void>;
}

interface Target {
  url: string;
  headers?: Record<string, string>;
  tls?: Record<string, string>;
}

const CLI = fileURLToPath(new URL('../cli/main.js', import.meta.url));

/** `plumbline mock`, as a user starts it. */
export async function startMock(workspace: Workspace, name: string, ...flags: string[]): Promise<MockProcess> {
  const server = await workspace.serve(process.execPath, [CLI, 'mock', name, ...flags], /Config +(.*target\.json)/);
  const [, configFile = ''] = server.announced;
  const { targets } = JSON.parse(readFileSync(configFile, 'utf8')) as { targets: Record<string, Target> };
  const { url, headers, tls = {} } = Object.values(targets)[0] as Target;
  const certificates = Object.fromEntries(Object.entries(tls).map(([key, file]) => [key, readFileSync(file)]));
  return {
    ...server,
    url,
    credentials: { headers, ...certificates },
    async act(action, file) {
      assert.deepEqual(await sendAction(join(dirname(configFile), 'control.json'), action, file), { outcome: 'done' });
    },
  };
}
