/** Lets a run learn when something of ours takes the place of an official schema, so that its reports can say so. */

const watchers = new Set<Set<string>>();

/** `name` is a path below schemas/, or the name of a format that is judged by our rules alone. */
export function noteStandIn(name: string): void {
  for (const names of watchers) names.add(name);
}

/** Also returns the stand-ins used in this process while `work` ran. */
export async function withStandIns<T>(work: () => Promise<T>): Promise<[result: T, standIns: string[]]> {
  const names = new Set<string>();
  watchers.add(names);
  try {
    return [await work(), [...names].sort()];
  } finally {
    watchers.delete(names);
  }
}
