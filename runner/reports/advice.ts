/** What the user should do next. */
import { plural } from '../../formats/text.js';
import { holdsBack } from '../../suites/harness/verdict.js';
import type { Results } from '../results.js';

const SETTING = /(?<![\w-])--[a-z][a-z-]+|\b(?:options|accounts|listen)\.[\w.]*\w/g;

const RESTRICTIONS: Record<string, string | undefined> = {
  '--read-only': 'leave out --read-only',
  '--reversible-only': 'give --no-reversible-only, on a system where lasting changes do no harm',
};

/** The settings that the untested MUSTs name, and whatever else keeps a run from being complete. */
export function completion({ complete, checks, filteredOut, shard, missingShards = [] }: Results): string[] {
  if (complete) return [];
  const held = checks.filter(holdsBack);
  const needs = new Map<string, number>();
  for (const { message } of held.filter(({ status }) => status === 'untested')) {
    const settings = [...new Set(message.match(SETTING))];
    const restriction = settings.find((each) => RESTRICTIONS[each]);
    const need = restriction ? RESTRICTIONS[restriction] : settings.length > 0 && `set ${settings.join(' or ')}`;
    if (need) needs.set(need, (needs.get(need) ?? 0) + 1);
  }
  const blocked = held.filter(({ status }) => status === 'blocked').length;
  return [
    ...[...needs].map(([need, count]) => `${need}, for ${plural(count, 'check')}`),
    blocked > 0 && `mend what blocks ${plural(blocked, 'check')}`,
    filteredOut.some(({ level }) => level === 'MUST') && 'leave out --only',
    !!shard?.elsewhere.length && 'merge the shards with "plumbline report"',
    missingShards.length > 0 && `run the missing shards: ${missingShards.join(', ')}`,
  ].filter((line) => line !== false);
}

export function baselineLines({ baseline }: Results): string[] {
  if (!baseline) return [];
  const { file, known, unexpected, fixed, unknown, updated, entries = known.length } = baseline;
  const stale = updated ? 'removed' : 'remove it from the baseline';
  return [
    `${file}${updated ? ' was updated' : ''}: ${plural(entries, 'known failure')}`,
    ...unexpected.map((id) => `${id} is a new failure${updated ? ': added, and in need of a reason' : ''}`),
    ...fixed.map((id) => `${id} no longer fails: ${stale}`),
    ...unknown.map((id) => `${id} names no check: ${stale}`),
  ];
}
