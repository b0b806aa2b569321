/** Kamailio with one of the configurations in this folder, until the test ends. */
import { once } from 'node:events';
import { connect } from 'node:net';
import { fileURLToPath } from 'node:url';
import { vi } from 'vitest';
import { start } from '../../support/cli.js';
import { tempFolder } from '../../support/folders.js';

export const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** Each of `strings` is defined as a quoted string, and each of `words` as it stands. */
export async function kamailio(config: string, port: number, strings: object, words: object = {}) {
  const definitions = [
    ...Object.entries(strings).map(([name, value]) => `${name}="${value}"`),
    ...Object.entries({ LISTEN: `tcp:127.0.0.1:${port}`, ...words }).map(([name, value]) => `${name}=${value}`),
  ];
  const folder = tempFolder();
  const flags = ['-DD', '-E', '-Y', folder, '-w', folder, '-f', beside(config)];
  const { ended } = start('/usr/sbin/kamailio', [...flags, ...definitions.flatMap((each) => ['-A', each])]);
  const listening = vi.waitFor(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.end();
  }, 60_000);
  await Promise.race([listening, ended.then(({ stderr }) => Promise.reject(new Error(`Kamailio ended: ${stderr}`)))]);
}
