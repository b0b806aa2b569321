import { onTestFinished } from 'vitest';
import { InputError } from '../../formats/errors.js';
import { defineVariants } from '../../mocks/host/variant.js';
import { serveMock, type ServerOptions } from '../../mocks/host/server.js';
import type { Store } from '../../mocks/host/store.js';

class Notes {
  constructor(private readonly store: Store) {}

  add(text: string) {
    if (text === '') throw new InputError('The note is empty.');
    this.store.run('INSERT INTO notes VALUES (?)', text);
  }

  list() {
    return this.store.all('SELECT text FROM notes').map(({ text }) => text);
  }

  async serve(request: Request) {
    if (request.method === 'PUT') this.add(await request.text());
    return Response.json(this.list());
  }
}

const { fault, dialect } = defineVariants('notebook', [Notes]);

/** The smallest mock that uses the whole host: a PUT adds a note, and every request lists them. */
export const notebook = {
  name: 'notebook',
  title: 'Notebook',
  profiles: ['plain'],
  format: { migrations: ['CREATE TABLE notes (text TEXT)'] },
  variants: async () => [
    fault('backwards', 'order', '', (reference) => ({ list: () => reference.list().reverse() })),
    dialect('signed', '', (reference) => ({ list: () => [...reference.list(), 'signed'] })),
  ],
  open({ store, parts }) {
    const notes = parts.add(new Notes(store));
    return {
      serve: (request) => notes.serve(request),
      clear: () => void store.run('DELETE FROM notes'),
      loadSamples: () => notes.add('sample'),
      load: () => ({ loaded: 0, refused: [] }),
      actions: { publish: ({ content }) => notes.add(Buffer.from(content).toString()) },
      targets: () => ({ notebook: {} }),
    };
  },
};

export async function serveNotebook(options: ServerOptions = {}, definition = notebook) {
  const mock = await serveMock(definition, { http: true, ...options });
  onTestFinished(() => mock.close());
  return {
    ...mock,
    add: (body) => fetch(mock.url, { method: 'PUT', body, duplex: 'half', headers: { Authorization: 'secret' } }),
    notes: async () => (await fetch(mock.url)).json(),
  };
}
