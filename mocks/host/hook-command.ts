/**
 * The hook of a running mock: `node hook-command.js CONTROL_FILE ACTION ARGUMENT`.
 * It starts once for each action, so it imports next to nothing.
 */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { basename } from 'node:path';
import { json } from 'node:stream/consumers';
import { messageOf } from '../../formats/errors.js';

const NOT_OFFERED = 3;

async function main([controlFile, action, argument]: string[]): Promise<number> {
  if (!controlFile || !action || !argument) throw new Error('Expected: publish FILE, delete FILE or clock SECONDS.');
  const { url, token } = JSON.parse(readFileSync(controlFile, 'utf8')) as { url: string; token: string };
  const [path, body] =
    action === 'clock'
      ? ['clock', JSON.stringify({ seconds: Number(argument) })]
      : [
          `actions/${encodeURIComponent(action)}?name=${encodeURIComponent(basename(argument))}`,
          readFileSync(argument),
        ];
  const sent = request(`${url}/${path}`, {
    method: 'POST',
    headers: { Authorization: `Bearer ${token}` },
    agent: false,
  });
  const [response] = (await once(sent.end(body), 'response')) as [IncomingMessage];
  if (response.statusCode === 401) throw new Error(`The mock refused the token in ${controlFile}.`);
  const { error } = (await json(response)) as { error?: string };
  if (error) console.error(error);
  return response.statusCode === 501 ? NOT_OFFERED : Number(error !== undefined);
}

process.exitCode = await main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(messageOf(error));
  return 1;
});
