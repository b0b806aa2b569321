/** Credentials, rights and sessions. */
import { DAY } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { anonymous, restricted, stranger } from '../../core/access-faults.js';
import { Refusal } from '../../core/refusal.js';
import { fault, type Alter } from '../alterations.js';

const onCookie =
  (edit: (cookie: string) => string | undefined): Alter =>
  (reference) => ({
    cookieFor(call, account) {
      const cookie = reference.cookieFor(call, account);
      return cookie && edit(cookie);
    },
  });

export const accessFaults: Variant[] = [
  ...(['search', 'retrieve'] as const).flatMap((each) => [
    ...anonymous(fault, each, each, `${each}.401-without-credentials`),
    ...stranger(fault, each, `${each}.refuses-wrong-credentials`, 500),
    ...restricted(fault, each, `${each}.403-type-not-allowed`),
  ]),

  fault('serves-without-tls', 'tls.enforced', 'Plain HTTP is served too.', (_, live) => ({
    serveCleartext: (request, connection) => live.serve(request, connection),
  })),
  fault(
    'no-session-cookie',
    'session.cookie-issued',
    'No cookie is given.',
    onCookie(() => undefined),
  ),
  fault(
    'own-cookie-refused',
    'session.cookie-accepted',
    'The session is lost at once, so its cookie is refused.',
    (reference, live) => ({
      authenticate(call) {
        if (live.sessionOf(call)) throw new Refusal('wrong-credentials', 'Unknown session.', 403);
        return reference.authenticate(call);
      },
    }),
  ),
  fault(
    'cookie-not-secure',
    'session.cookie-secure',
    'The cookie lacks the Secure attribute.',
    onCookie((cookie) => cookie.replace('; Secure', '')),
  ),
  fault('session-never-lapses', 'session.limited-duration', 'A cookie works for ever.', () => ({
    hasLapsed: () => false,
  })),
  fault(
    'session-limit-in-wrong-unit',
    'session.limited-duration',
    'A session lasts 1,200 days instead of 1,200 seconds.',
    (_, live) => ({
      hasLapsed: ({ issued }) => live.now() - issued > 1200 * DAY,
    }),
  ),
];
