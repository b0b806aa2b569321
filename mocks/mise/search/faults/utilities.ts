/** The documentation, rendering and specification endpoints. */
import { HEADER } from '../../../../formats/mise/profiles.js';
import type { Variant } from '../../../host/variant.js';
import { problem } from '../../../host/responses.js';
import { ACCOUNTS } from '../../core/accounts.js';
import { whole } from '../../core/replies.js';
import { fault } from '../alterations.js';

const UTILITIES = ['documentation', 'rendering', 'specification'] as const;
const PLACEHOLDER = '<html xmlns="http://www.w3.org/1999/xhtml"><body><h1>It works!</h1></body></html>';

export const utilityFaults: Variant[] = [
  ...UTILITIES.flatMap((name) => [
    fault(`${name}-is-missing`, `utility.${name}`, `The ${name} endpoint answers 404.`, () => ({
      [name]: () => problem(404, 'Not found.'),
    })),
    fault(`${name}-is-empty`, `utility.${name}`, `The ${name} endpoint answers with nothing.`, () => ({
      [name]: () => whole('', 'text/html'),
    })),
    fault(`${name}-is-a-placeholder`, 'utility.content', `The ${name} endpoint answers with a stock page.`, () => ({
      [name]: () => whole(PLACEHOLDER, 'text/html'),
    })),
    {
      ...fault(`${name}-is-public`, 'utility.secured', `The ${name} endpoint answers anyone.`, (reference) => ({
        authenticate: (call) => (call.operation === name ? ACCOUNTS.main : reference.authenticate(call)),
      })),
      profiles: HEADER,
    },
  ]),
  fault(
    'rendering-is-for-positions-only',
    'utility.every-type',
    'Only Position records have stylesheets.',
    (reference, live) => ({
      rendering: (call, caller) =>
        live.readType(call) === 'pos' ? reference.rendering(call, caller) : problem(404, 'Not found.'),
    }),
  ),
];
