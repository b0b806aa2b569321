import { defineVariants, simpleMock } from 'plumbline/kit';

/** The reference server. Each method is a part that a fault or a dialect can replace. */
class NoteService {
  private readonly notes = new Map<string, string>();

  async serve(request: Request): Promise<Response> {
    const id = /\/notes\/([^/]+)$/.exec(new URL(request.url).pathname)?.[1];
    if (id === undefined) return new Response('Notes service');
    if (request.method === 'PUT') return this.put(id, await request.text());
    if (request.method === 'DELETE') return this.delete(id);
    const text = this.notes.get(id);
    return text === undefined ? new Response('No such note', { status: 404 }) : new Response(text);
  }

  put(id: string, text: string): Response {
    if (!this.isValid(text)) return new Response('The note is empty', { status: 400 });
    this.notes.set(id, text);
    return new Response(null, { status: this.storedStatus() });
  }

  delete(id: string): Response {
    this.notes.delete(id);
    return new Response(null, { status: 204 });
  }

  isValid(text: string): boolean {
    return text !== '';
  }

  storedStatus(): number {
    return 201;
  }
}

const { fault, dialect } = defineVariants('own-suite', [NoteService]);

export const mock = simpleMock({
  name: 'own-suite',
  title: 'Notes service',
  start({ parts }) {
    const service = parts.add(new NoteService());
    return (request) => service.serve(request);
  },
  variants: [
    // A fault breaks one requirement. Every check must catch one.
    fault('cuts-notes-short', 'put.stores', 'Keeps only the first ten characters.', (reference) => ({
      put: (id, text) => reference.put(id, text.slice(0, 10)),
    })),
    fault('takes-empty-notes', 'put.refuses-empty', 'Accepts any note.', () => ({ isValid: () => true })),
    fault('never-deletes', 'delete.removes', 'Answers 204, and keeps the note.', () => ({
      delete: () => new Response(null, { status: 204 }),
    })),
    // A dialect is another valid reading. No check may object to it.
    dialect('stored-is-204', 'Answers a PUT with 204.', () => ({ storedStatus: () => 204 })),
  ],
});
