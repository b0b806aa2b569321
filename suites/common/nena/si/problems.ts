import type { NenaProblem } from '../../../../formats/nena/rules.js';
import { fail } from '../../../harness/index.js';

const SHOWN = 3;

/** Fails with the first few problems. */
export function expectNone(problems: readonly string[], where?: string): void {
  const more = problems.length > SHOWN ? '; and more' : '';
  if (problems.length > 0) fail(`${where ? `in ${where}: ` : ''}${problems.slice(0, SHOWN).join('; ')}${more}`);
}

export function describe({ layer, nguid, field, message }: NenaProblem): string {
  const place = [layer, nguid, field].filter((each) => each && !message.includes(each)).join(' ');
  return place ? `${place}: ${message}` : message;
}
