/** Each store against a plain model. Writers run at once, and the model follows the order of their answers. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { positionRecord } from '../../fixtures/mise/records.js';
import { toXml } from '../../formats/xml/index.js';
import { keyOf, NS, openMise } from './mise-support.js';
import { address, nenaMock, PLAIN_SNAPSHOT, rowsIn } from './nena-support.js';
import { cancelling, openS124 } from './s124-support.js';

const writersOf = <Step>(step: fc.Arbitrary<Step>) =>
  fc.array(fc.array(step, { minLength: 2, maxLength: 5 }), { minLength: 2, maxLength: 3 });

const runTogether = <Step>(writers: Step[][], run: (step: Step) => Promise<void>) =>
  Promise.all(
    writers.map(async (steps) => {
      for (const step of steps) await run(step);
    }),
  );

test('MISE: publishing replaces, updating appends, deleting removes, and a bad batch does nothing', async () => {
  const ids = ['a', 'b', 'c'];
  const kind = fc.constantFrom('publish', 'publish', 'spoilt', 'update', 'delete');
  const { instance, publish, send, get, xml, ids: search } = await openMise();
  const holds = fc.asyncProperty(
    writersOf(fc.tuple(kind, fc.shuffledSubarray(ids, { minLength: 1 }))),
    async (writers) => {
      instance.context.store.run('DELETE FROM records');
      const tracks = new Map<string, string[]>();
      let serial = 0;
      await runTogether(writers, async ([kind, named]) => {
        const [id] = named;
        const positions = [{ id: `p${++serial}`, lat: serial, lng: 1 }];
        const place = `${serial} 1`;
        const records = named.map((id) => ({ id, positions }));
        if (kind === 'publish') {
          expect((await publish(...records)).status).toBe(201);
          for (const each of named) tracks.set(each, [place]);
        } else if (kind === 'spoilt') {
          expect((await publish(...records, {})).status).toBe(400);
        } else if (kind === 'update') {
          const { status } = await send('PUT', `update/pos?${keyOf(id)}`, toXml(positionRecord({ positions })));
          expect(status).toBe(tracks.has(id) ? 204 : 404);
          tracks.get(id)?.push(place);
        } else {
          // With a body like the others, so that all answers take equally many turns to come back.
          expect((await send('DELETE', `publish/pos/${id}`, ' ')).status).toBe(204);
          tracks.delete(id);
        }
      });
      for (const id of ids) {
        const path = `retrieve/pos?${keyOf(id)}`;
        const track = (await get(path)).ok ? (await xml(path)).all('//gml:pos', NS).map(({ text }) => text) : undefined;
        expect(track).toEqual(tracks.get(id));
      }
      expect(await search('search/pos?ulat=90&llat=0&ulng=0&llng=2')).toHaveLength(tracks.size);
    },
  );
  await fc.assert(holds, { seed: 1, numRuns: 25 });
});

test('S-124: what is in force, and each queue, follow the warnings and their cancellations in any order', async () => {
  const step = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.boolean());
  const { instance, consumer, publish } = await openS124();
  const holds = fc.asyncProperty(writersOf(step), async (writers) => {
    await instance.reset();
    const [eager, patient] = [consumer(), consumer()];
    for (const ship of [eager, patient]) await ship.subscribe();
    const [sent, fetched, issued, cancelled] = [[], [], new Set<number>(), new Set<number>()];
    const fetching = async () => {
      for (let round = 0; round < 3; round++) fetched.push(...(await eager.drain()));
    };
    const publishing = runTogether(writers, async ([number, cancels]) => {
      const own = cancels ? 100 + number : number;
      await publish(own, cancels ? cancelling(number) : {});
      sent.push(`Trial ${own}`);
      (cancels ? cancelled : issued).add(number);
      await new Promise((resolve) => setImmediate(resolve));
    });
    await Promise.all([publishing, fetching()]);
    expect([...fetched, ...(await eager.drain())]).toEqual(sent);
    expect(await patient.drain()).toEqual(sent);
    const inForce = [...issued].filter((number) => !cancelled.has(number)).map((number) => `Trial ${number}`);
    expect((await eager.titles({ AreaName: 'Trial area' })).sort()).toEqual(inForce.sort());
  });
  await fc.assert(holds, { seed: 1, numRuns: 6 });
});

test('NENA: the log, the snapshot and the commits follow the edits', async () => {
  const kind = fc.constantFrom('publish', 'publish', 'twice', 'delete', 'commit');
  const { mock, act, get, send, ids, subscribe, target } = await nenaMock({ http: true });
  const holds = fc.asyncProperty(
    writersOf(fc.tuple(kind, fc.shuffledSubarray([1, 2, 3], { minLength: 1 }))),
    async (writers) => {
      await mock.instance.reset();
      const subscriber = `subscribers/${(await subscribe(`${target.url.replace('http', 'https')}/`)).json().id}`;
      const [features, counts, commits] = [new Map<string, number>(), [], new Set<string>()];
      let serial = 0;
      await runTogether(writers, async ([kind, numbers]) => {
        const Add_Number = ++serial;
        const edits = numbers.map((number) => address(number, { Add_Number }));
        const nguids = edits.map(({ properties }) => properties.NGUID);
        if (kind === 'publish') {
          await act('publish', edits);
          counts.push(nguids.map((nguid) => features.set(nguid, Add_Number)).length);
        } else if (kind === 'twice') {
          await expect(act('publish', [...edits, edits[0]])).rejects.toThrow(/NGUID/);
        } else if (kind === 'delete') {
          await act('delete', edits);
          const removed = nguids.filter((nguid) => features.delete(nguid)).length;
          if (removed > 0) counts.push(removed);
        } else {
          const transactionId = String(103 + Math.min(numbers[0], counts.length));
          expect((await send('PUT', `${subscriber}/commit`, { transactionId })).status).toBe(200);
          commits.add(transactionId);
        }
      });
      const { transactions } = (await get('transactions/since', { transactionId: 103 })).json();
      expect(transactions).toMatchObject(
        counts.map((operationsCount, index) => ({ id: `${104 + index}`, operationsCount })),
      );
      const rows = rowsIn((await get('snapshot', PLAIN_SNAPSHOT)).body).filter(({ NGUID }) => NGUID.includes(':test-'));
      expect(new Map(rows.map(({ NGUID, Add_Number }) => [NGUID, Add_Number]))).toEqual(features);
      expect(await ids(`${subscriber}/committed`)).toEqual([...commits].sort());
      const outstanding = (await ids('transactions')).filter((id) => id !== '98' && !commits.has(id));
      expect(await ids(`${subscriber}/notCommitted`)).toEqual(outstanding);
    },
  );
  await fc.assert(holds, { seed: 1, numRuns: 5 });
});
