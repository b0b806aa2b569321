/** The tables and the examples of the search specification spell some queries differently. */
import { anyOf, type Query } from '../../harness/index.js';

/** The examples write their times with no zone. */
export function withoutZones(query: Query): Query {
  const zoneless = (value: Query[string]): Query[string] =>
    typeof value === 'string' ? value.replace(/(?<=T[\d:]{8})Z$/, '') : value;
  return Object.fromEntries(Object.entries(query).map(([name, value]) => [name, zoneless(value)]));
}

/** The query as the tables spell it, then as the examples do: `llon`, `scope`, and times with no zone. */
function spellings(query: Query): [Query, ...Query[]] {
  const renamed = (from: Query): Query => {
    const { llng, Scope, ...rest } = from;
    return { ...rest, llon: llng, scope: Scope };
  };
  const zoneless = withoutZones(query);
  const distinct = new Map(
    [query, renamed(query), zoneless, renamed(zoneless)].map((each) => [JSON.stringify(each), each]),
  );
  return [...distinct.values()] as [Query, ...Query[]];
}

export function inAnySpelling<T>(query: Query, attempt: (spelled: Query) => Promise<T>): Promise<T> {
  const [first, ...others] = spellings(query);
  return anyOf(() => attempt(first), ...others.map((spelled) => () => attempt(spelled)));
}
