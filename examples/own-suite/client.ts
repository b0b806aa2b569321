import { defineRemover, expect, type Context, type Effect, type Reply } from 'plumbline/kit';

/** A run announces this before its first write. */
export const TEST_NOTES: Effect = { id: 'test-notes', does: 'store test notes' };

/** Runs when a check ends, or under `plumbline clean` if the run was killed. */
const noteRemover = defineRemover<{ id: string }>({
  kind: 'own-suite-note',
  async remove(context, { id }) {
    expect(await new Notes(context).delete(id)).toHaveStatus('2xx', 404);
  },
});

/** The service's operations, as the checks call them. */
export class Notes {
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  put(id: string, text: string): Promise<Reply> {
    this.context.causes(TEST_NOTES);
    this.context.cleanup.record(`the note ${id}`, noteRemover, { id });
    return this.context.http.send({ method: 'PUT', url: `notes/${id}`, body: text });
  }

  get(id: string): Promise<Reply> {
    return this.context.http.get(`notes/${id}`);
  }

  delete(id: string): Promise<Reply> {
    return this.context.http.send({ method: 'DELETE', url: `notes/${id}` });
  }
}
