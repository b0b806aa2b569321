import { expect, setUp } from 'plumbline/kit';
import { TEST_NOTES } from './client.js';
import { check } from './suite.js';

const writingCheck = check.with(TEST_NOTES);

writingCheck('note-can-be-read-back', ['put.stores'], async ({ context, notes }) => {
  const id = context.unique();

  expect(await notes.put(id, 'Buoy 7 is unlit')).toHaveStatus('2xx');

  const response = await notes.get(id);
  expect(response).toHaveStatus(200);
  expect(response.text(), 'the note').toEqual('Buoy 7 is unlit');
});

writingCheck('empty-note-is-refused', ['put.refuses-empty'], async ({ context, notes }) => {
  const response = await notes.put(context.unique(), '');

  expect(response).toHaveStatus(400);
});

writingCheck('deleted-note-is-gone', ['delete.removes'], async ({ context, notes }) => {
  const id = context.unique();
  await setUp('store a note', async () => expect(await notes.put(id, 'Soon gone')).toHaveStatus('2xx'));

  expect(await notes.delete(id)).toHaveStatus('2xx');

  expect(await notes.get(id)).toHaveStatus(404);
});
