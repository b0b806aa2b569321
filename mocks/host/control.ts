import { Hono, type Context } from 'hono';
import { bearerAuth } from 'hono/bearer-auth';
import { HTTPException } from 'hono/http-exception';
import { InputError } from '../../formats/errors.js';
import { LimitError } from '../../formats/limits/bounds.js';
import { boundedJson } from '../../formats/limits/json.js';
import { SECOND } from '../../formats/time.js';
import { readBody } from './body.js';
import { failureOf } from './disk.js';
import type { MockInstance } from './instance.js';
import { NETWORK_KEYS } from './network.js';
import type { MockState, VariantInfo } from './views.js';

const MOST_JSON_BYTES = 1024 * 1024;

async function jsonBody(context: Context, keys: readonly string[]): Promise<Record<string, unknown>> {
  const bytes = await readBody(context.req.raw, MOST_JSON_BYTES);
  if (!bytes) throw new InputError(`The body is larger than ${MOST_JSON_BYTES} bytes.`);
  let body: unknown;
  try {
    body = boundedJson(new TextDecoder().decode(bytes));
  } catch (error) {
    if (error instanceof LimitError) throw new InputError(`The body ${error.excess.phrase}.`);
  }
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

/** Those of the mock's profile, and any other that is in force, so that it can be switched off. */
async function variantsOnOffer(mock: MockInstance): Promise<VariantInfo[]> {
  const inForce = ({ kind, id }: VariantInfo): boolean => mock.variants[`${kind}s`].includes(id);
  return (await mock.definition.variants())
    .filter((variant) => (variant.profiles?.includes(mock.context.profile) ?? true) || inForce(variant))
    .map(({ kind, id, requirement, description, choice }) => ({ kind, id, requirement, description, choice }));
}

/** The API that steers a running mock. It is served apart from the mock, on loopback only. */
export function controlApi(mock: MockInstance, token: string): Hono {
  const { clock, profile, limits, store } = mock.context;
  const state = (): MockState => ({
    mock: mock.definition.name,
    title: mock.definition.title,
    profile,
    now: new Date(clock.now()).toISOString(),
    clockOffsetMs: clock.offsetMs,
    ...mock.variants,
    network: mock.network.options,
    limits,
    actions: mock.actions,
    revision: store.get<{ changes: number }>('SELECT total_changes() AS changes')?.changes ?? 0,
  });

  // The console's files are the same for every mock and tell nothing about this one, so they need no token.
  return new Hono()
    .get('/console', (context) => context.redirect('/console/'))
    .get('/console/*', async ({ req }) =>
      (await import('./console/files.js')).consoleFile(req.path.slice('/console/'.length)),
    )
    .use(bearerAuth({ token }))
    .use((context, next) => {
      context.header('Cache-Control', 'no-store');
      return next();
    })
    .get('/state', (context) => context.json(state()))
    .get('/journal', (context) => {
      const { after, last } = context.req.query();
      return context.json(mock.journal.after(Number(after) || 0, Number(last) || Infinity));
    })
    .get('/variants', async (context) => context.json(await variantsOnOffer(mock)))
    .get('/map', async (context) => context.json(await (await import('./console/map-data.js')).mapData(mock)))
    .get('/coastline', async (context) => context.json((await import('./console/coastline.js')).coastline()))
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
    .delete('/clock', (context) => {
      clock.move(-clock.offsetMs);
      return context.json(state());
    })
    .put('/variants', async (context) => {
      const body = await jsonBody(context, ['faults', 'dialects']);
      await mock.switchTo({ faults: ids(body.faults, 'faults'), dialects: ids(body.dialects, 'dialects') });
      return context.json({ ...state(), notes: mock.variantNotes });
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
      const notes: string[] = [];
      if (await mock.act(action, file, notes)) return context.json({ ...state(), notes });
      return context.json({ error: `This mock does not offer the action "${action}".` }, 501);
    })
    .notFound((context) => context.json({ error: 'The control API has no such route.' }, 404))
    .onError((error, context) => {
      if (error instanceof HTTPException) return error.getResponse();
      const [status, explanation] = error instanceof InputError ? [400 as const, error.message] : failureOf(error);
      return context.json({ error: explanation }, status);
    });
}
