import { expect, test } from 'vitest';
import { Replica } from '../../suites/nena-si1/replica.js';

const layer = 'SiteStructureAddressPoint';

/** An entry about the one feature "a", from a text such as `Insert 1 at 2`. */
function entry(text: string) {
  const [, kind, number, at] = /^(\w+) ?(\d*) at (\d+)$/.exec(text);
  const values = new Map(number ? Object.entries({ nguid: 'a', add_number: number }) : []);
  const features = ['Insert', 'Replace'].includes(kind) ? [{ layer, values }] : [];
  return { at: Number(at), url: '', actions: [{ kind, layer, values, features, selectors: [{ id: 'a' }] }] };
}

const copyAfter = (texts: string) => Replica.of(texts.split(', ').map(entry)).find('a', layer);

test.each([
  ['Replace 1 at 1', undefined],
  ['Insert 1 at 1, Replace 2 at 2', '2'],
  ['Insert 1 at 1, Delete at 2, Replace 2 at 3', undefined],
  ['Insert 1 at 1, Delete at 2, Insert 2 at 2', '2'],
  ['Insert 1 at 1, Insert 2 at 2, Delete at 2', '2'],
  ['Insert 1 at 1, Insert 2 at 1, Delete at 1', '2'],
  ['Insert 1 at 1, Delete at 1', undefined],
  ['Update 3 at 1, Update 2 at 1, Insert 1 at 1', '3'],
  ['Insert 1 at 1, Update 2 at 1, Update 3 at 1', '3'],
  ['Insert 1 at 1, Insert 2 at 2, Delete at 3', undefined],
])('%s leaves the number %s', (texts, number) => {
  expect(copyAfter(texts)?.values.get('add_number')).toBe(number);
});

test('a Delete and an Insert of an unknown feature may have come in either order, but only at one instant', () => {
  expect(copyAfter('Delete at 1, Insert 1 at 1').mayBeDeleted).toBe(true);
  expect(copyAfter('Delete at 1, Insert 1 at 2').mayBeDeleted).toBeUndefined();
});
