import { defineSuite, firstContact, route, type Context } from 'plumbline/kit';
import { Notes } from './client.js';
import { requirements } from './requirements.js';

/** What each check is given. */
interface Fixtures {
  context: Context;
  notes: Notes;
}

async function readOwnNote({ context, notes }: Fixtures): Promise<void> {
  const id = context.unique();
  await notes.put(id, 'A good note');
  await notes.get(id);
}

export const { suite, check } = defineSuite({
  id: 'own-suite',
  title: 'Notes service 1.0',
  document: 'Notes service',
  mock: 'own-suite',
  profiles: ['default'],
  module: import.meta.url,
  requirements,
  /** Ends the run with one clear message if the target cannot be reached. */
  async probe(context) {
    await firstContact(context, [() => context.http.get('')]);
    return { facts: {} };
  },
  fixtures: (context): Fixtures => ({ context, notes: new Notes(context) }),
  /** A refusal counts only if its route also accepts a good request. These send one. */
  routes: [
    route('PUT', 'notes/', ({ context, notes }) => notes.put(context.unique(), 'A good note')),
    route('GET', 'notes/', readOwnNote),
  ],
});
