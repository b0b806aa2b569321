import { fail, untested, type Context } from '../../harness/index.js';
import { optionsOf } from './settings.js';

/** Ends a check that is about TLS, when the target's URL has none. */
export function requireTls({ context }: { context: Context }): void {
  if (context.target.url.startsWith('https:')) return;
  if (optionsOf(context).tlsTerminatedElsewhere) untested('TLS ends elsewhere: give that https URL as --target');
  fail('the target serves the interface over plain HTTP');
}
