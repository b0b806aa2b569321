import { Hono, type Context } from 'hono';
import { bearerAuth } from 'hono/bearer-auth';
import { HTTPException } from 'hono/http-exception';
import { InputError } from '../../formats/errors.js';
import { SECOND } from '../../formats/time.js';
import { readBody } from './body.js';
import { failureOf } from './disk.js';
import type { MockInstance } from './instance.js';
import { NETWORK_KEYS } from './network.js';

async function jsonBody(context: Context, keys: readonly string[]): Promise<Record<string, unknown>> {
  const body: unknown = await context.req.json().catch(() => undefined);
  if (typeof body !== 'object' || body === null || Object.keys(body).some((key) => !keys.includes(key))) {
    throw new InputError(`The body must be a JSON object with only these keys: ${keys.join(', ')}.`);
  }
  return body as Record<string, unknown>;
}

function ids(value: unknown, key: string): string[] {
  if (value === undefined) return [];
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
  throw new InputError(`"${key}" must be an array of ids.`);
}

/** The API that steers a running mock. It is served apart from the mock, on loopback only. */
export function controlApi(mock: MockInstance, token: string): Hono {
  const { clock, profile, limits } = mock.context;
  const state = (): object => ({
    mock: mock.definition.name,
    profile,
    now: new Date(clock.now()).toISOString(),
    ...mock.variants,
    network: mock.network.options,
    limits,
  });

  return new Hono()
    .use(bearerAuth({ token }))
    .get('/state', (context) => context.json(state()))
    .get('/journal', (context) => context.json(mock.journal.after(Number(context.req.query('after')) || 0)))
    .post('/reset', async (context) => {
      await mock.reset();
      return context.json(state());
    })
    .post('/clock', async (context) => {
      const { seconds } = await jsonBody(context, ['seconds']);
      if (typeof seconds !== 'number') throw new InputError('"seconds" must be a number.');
      clock.move(seconds * SECOND);
      return context.json(state());
    })
    .put('/variants', async (context) => {
      const body = await jsonBody(context, ['faults', 'dialects']);
      await mock.switchTo({ faults: ids(body.faults, 'faults'), dialects: ids(body.dialects, 'dialects') });
      return context.json(state());
    })
    .put('/network', async (context) => {
      mock.network.set(await jsonBody(context, NETWORK_KEYS));
      return context.json(state());
    })
    .post('/actions/:action', async (context) => {
      const action = context.req.param('action');
      const content = await readBody(context.req.raw, limits.uploadBytes);
      if (!content) {
        return context.json(
          { error: `The file is larger than ${limits.uploadBytes} bytes (the limit uploadBytes).` },
          413,
        );
      }
      const file = { name: context.req.query('name') ?? 'upload', content };
      if (await mock.act(action, file)) return context.json(state());
      return context.json({ error: `This mock does not offer the action "${action}".` }, 501);
    })
    .notFound((context) => context.json({ error: 'The control API has no such route.' }, 404))
    .onError((error, context) => {
      if (error instanceof HTTPException) return error.getResponse();
      const [status, explanation] = error instanceof InputError ? [400 as const, error.message] : failureOf(error);
      return context.json({ error: explanation }, status);
    });
}
