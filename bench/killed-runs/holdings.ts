/** What a mock holds, read from its store and not through the interface that the suites use. */
import type { MockInstance } from '../../mocks/host/instance.js';
import type { Entry } from '../../mocks/s124/reference/model.js';

/** One line for each thing, in groups. */
export type Holdings = Record<string, string[]>;

const QUERIES: Record<string, Record<string, string>> = {
  mise: {
    records: `SELECT type, entityId, recordId, opening, (SELECT count(*) FROM positions WHERE record = row) AS positions
              FROM records`,
  },
  s124: { sessions: 'SELECT id FROM sessions' },
  nena: {
    features: 'SELECT layer, nguid, properties, hex(geometry) AS geometry FROM versions WHERE died IS NULL',
    subscribers: 'SELECT owner, name, url FROM subscribers',
    providers: 'SELECT * FROM providers',
    exceptions: 'SELECT * FROM number_exceptions',
    reports: 'SELECT id FROM received_reports UNION ALL SELECT id FROM sent_reports',
  },
};

/** The warnings that no message has ended. A cancellation is no warning, and itself expires in a minute. */
function standingWarnings({ context: { store } }: MockInstance): string[] {
  return store
    .all<{ entry: string }>('SELECT entry FROM entries')
    .map(({ entry }) => JSON.parse(entry) as Entry)
    .filter(({ endedBy }) => Object.keys(endedBy).length === 0)
    .filter(({ dataset }) => !dataset.references.some(({ kind }) => kind === 'cancellation'))
    .map(({ dataset }) => JSON.stringify(dataset.id));
}

export function holdingsOf(instance: MockInstance): Holdings {
  const { definition, context } = instance;
  const groups = Object.entries(QUERIES[definition.name] ?? {}).map(([group, sql]) => [
    group,
    context.store.all(sql).map((row) => JSON.stringify(row)),
  ]);
  return {
    ...(Object.fromEntries(groups) as Holdings),
    warnings: definition.name === 's124' ? standingWarnings(instance) : [],
    clock: [`${context.clock.offsetMs} ms ahead`],
  };
}

/** `announced` holds the ids of the effects in the run's notice, some of which say that something will stay. */
export function differences(before: Holdings, after: Holdings, announced: readonly string[]): string[] {
  const mayGrow = (group: string): boolean =>
    ['sessions', 'reports'].includes(group) && announced.some((id) => id.includes(group));
  const mayShrink = (group: string): boolean => ['sessions', 'records'].includes(group) && announced.includes('clock');
  const only = (some: string[] = [], others: string[] = []): string[] => {
    const known = new Set(others);
    return some.filter((line) => !known.has(line));
  };
  return Object.keys(before).flatMap((group) => [
    ...(mayGrow(group) ? [] : only(after[group], before[group])).map((line) => `left in ${group}: ${line}`),
    ...(mayShrink(group) ? [] : only(before[group], after[group])).map((line) => `gone from ${group}: ${line}`),
  ]);
}
