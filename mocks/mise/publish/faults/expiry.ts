import { DAY } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { LIFETIME } from '../../core/record.js';
import { Refusal } from '../../core/refusal.js';
import { fault, type Alter } from '../alterations.js';

const expires =
  (when: (date: number | undefined, now: number) => number | undefined): Alter =>
  (reference, live) => ({
    expiryOf: (date) => when(date, live.now()) ?? reference.expiryOf(date),
  });

export const expiryFaults: Variant[] = [
  fault(
    'expiry-date-ignored',
    'expiry.past-date',
    'Every record stays for 30 days.',
    expires((_, now) => now + LIFETIME),
  ),
  fault(
    'no-date-expires-at-once',
    'expiry.kept-until-date',
    'A missing expiry date is read as zero.',
    expires((date) => (date === undefined ? 0 : undefined)),
  ),
  fault(
    'near-date-expires-at-once',
    'expiry.kept-until-date',
    'A record goes two days before its date.',
    expires((date, now) => (date !== undefined && date < now + LIFETIME ? date - 2 * DAY : undefined)),
  ),
  fault(
    'far-date-refused',
    'expiry.far-date-accepted',
    'A date beyond 30 days answers 400.',
    expires((date, now) => {
      if (date !== undefined && date > now + LIFETIME)
        throw new Refusal('invalid', 'The expiry date is too far ahead.');
      return undefined;
    }),
  ),
  fault(
    'expiry-only-checked-on-arrival',
    'expiry.on-the-date',
    'A date that lies ahead at publication is never looked at again.',
    expires((date, now) => (date !== undefined && date > now ? now + LIFETIME : undefined)),
  ),
  fault(
    'far-date-honoured',
    'expiry.after-30-days',
    'A date beyond 30 days is obeyed.',
    expires((date) => date),
  ),
  fault(
    'lifetime-is-60-days',
    'expiry.after-30-days',
    'Records stay for up to 60 days.',
    expires((date, now) => Math.min(date ?? Infinity, now + 60 * DAY)),
  ),
];
