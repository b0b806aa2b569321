import { header, isRequest, tagOf, withHeaders } from '../../../../formats/sip/index.js';
import { wasDialect, type Variant } from '../../../host/variant.js';
import { fault, inAcceptance, inNotify } from '../alterations.js';
import { SipRefusal } from '../reference/model.js';

export const sipFaults: Variant[] = [
  fault(
    'acceptance-has-no-contact',
    'sip.response',
    'The 200 has no Contact.',
    inAcceptance(() => ({ Contact: undefined })),
  ),
  fault(
    'via-loses-its-branch',
    'sip.response',
    'The 200 has a Via without parameters.',
    inAcceptance((_, field) => ({ Via: field('Via').split(';')[0] })),
  ),
  wasDialect(
    fault('accepts-with-202', 'sip.no-202', 'A SUBSCRIBE is accepted with 202, as in RFC 3265.', (reference) => ({
      subscribe(request, link) {
        const answer = reference.subscribe(request, link);
        return { ...answer, response: { ...answer.response, status: 202, reason: 'Accepted' } };
      },
    })),
  ),
  fault('refresh-is-lengthened', 'sip.expires', 'A refresh is granted at least as long as before.', (reference) => ({
    subscribe(request, link) {
      const before = reference.existing(request, reference.requesterOf(request, link))?.grantedSeconds ?? 0;
      const asked = Number(header(request, 'Expires'));
      return reference.subscribe(
        asked > 0 && asked < before ? withHeaders(request, { Expires: before }) : request,
        link,
      );
    },
  })),
  fault(
    'acceptance-has-no-expires',
    'sip.expires',
    'The 200 has no Expires.',
    inAcceptance(() => ({ Expires: undefined })),
  ),
  fault(
    'brief-request-is-lengthened',
    'sip.expires',
    'A brief request is granted a minute, in place of 423.',
    (reference) => ({
      grant: (offered, asked) => reference.grant(offered, asked && Math.max(asked, 60)),
    }),
  ),
  fault('no-first-notify', 'sip.first-notify', 'Nothing is sent until something changes.', (_, live) => ({
    confirm(subscription) {
      for (const { key } of live.topicsOf(subscription.package)) subscription.told.set(key, Infinity);
    },
  })),
  fault(
    'notify-cseq-stands-still',
    'sip.notify-dialog',
    'Every NOTIFY has the CSeq 1.',
    inNotify(() => ({ CSeq: '1 NOTIFY' })),
  ),
  fault(
    'notify-event-is-lower-case',
    'sip.notify-dialog',
    'The name in Event is in lower case.',
    inNotify((field) => ({ Event: field('Event').toLowerCase() })),
  ),
  fault(
    'notify-has-no-time-left',
    'sip.notify-state',
    'Subscription-State has no expires.',
    inNotify((field) => ({ 'Subscription-State': field('Subscription-State').replace(/;expires=\d+/, '') })),
  ),
  fault(
    'notify-lengthens',
    'sip.notify-state',
    'The 200 grants a minute, and the NOTIFY gives all that was asked for.',
    inAcceptance(({ grantedSeconds }) => ({ Expires: Math.min(grantedSeconds, 60) })),
  ),
  fault(
    'notify-has-no-contact',
    'sip.notify-dialog',
    'No NOTIFY has a Contact.',
    inNotify(() => ({ Contact: undefined })),
  ),
  fault('refresh-is-unknown', 'sip.refresh', 'A refresh gets 481.', () => ({ existing: () => undefined })),
  fault('refresh-is-not-notified', 'sip.refresh', 'No NOTIFY follows a refresh.', (reference) => ({
    confirm: (each) => void ((each.localCSeq === 0 || each.grantedSeconds === 0) && reference.confirm(each)),
  })),
  fault(
    'refresh-keeps-the-old-expiry',
    'sip.refresh-extends',
    'A refresh is accepted, and changes nothing.',
    (reference) => ({
      extend: (each, seconds) => void ((each.expiresAt === 0 || seconds === 0) && reference.extend(each, seconds)),
    }),
  ),
  fault(
    'last-notify-is-active',
    'sip.unsubscribe',
    'The last NOTIFY says active, with no time left.',
    inNotify((field) => ({
      'Subscription-State': field('Subscription-State').replace(/^terminated.*/, 'active;expires=0'),
    })),
  ),
  fault(
    'fetch-is-a-subscription',
    'sip.fetch',
    'Expires 0 in a new SUBSCRIBE is taken for no Expires.',
    (reference) => ({
      subscribe(request, link) {
        const isFetch = header(request, 'Expires') === '0' && !tagOf(header(request, 'To'));
        return reference.subscribe(isFetch ? withHeaders(request, { Expires: undefined }) : request, link);
      },
    }),
  ),
  fault(
    'ended-subscription-is-kept',
    'sip.ended',
    'A subscription is told that it has ended, and is kept.',
    (reference, live) => ({
      confirm(subscription) {
        if (subscription.grantedSeconds > 0) return reference.confirm(subscription);
        live.extend(subscription, 60);
        live.notify(subscription, undefined, 'timeout');
      },
    }),
  ),
  fault('rejection-is-ignored', 'sip.rejected', 'The answer to a NOTIFY is not read.', () => ({
    givesUp: (status) => status === undefined,
  })),
  fault('subscription-never-expires', 'sip.expired', 'A subscription outlives its time.', () => ({
    hasExpired: () => false,
  })),
  fault(
    'expiry-is-silent',
    'sip.timeout-notify',
    'An expired subscription is dropped without a word.',
    (reference) => ({
      notify: (each, topic, reason) =>
        void (!(reason && each.grantedSeconds > 0) && reference.notify(each, topic, reason)),
    }),
  ),
  fault(
    'any-event-is-accepted',
    'sip.unknown-event',
    'An unknown event is taken for GapOverlap.',
    (reference, live) => ({
      packageNamed: (name) => reference.packageNamed(name) ?? live.packages()[1],
    }),
  ),
  fault('compact-names-are-unknown', 'sip.compact', 'Event is found only under its long name.', (reference) => ({
    validate(request) {
      if (!request.headers.some(([name]) => name === 'Event')) throw new SipRefusal(400, 'There is no Event.');
      reference.validate(request);
    },
  })),
  fault('names-are-case-sensitive', 'sip.compact', 'Expires is found only in that spelling.', (reference) => ({
    subscribe(request, link) {
      const isFound = request.headers.some(([name]) => name === 'Expires');
      return reference.subscribe(isFound ? request : withHeaders(request, { Expires: undefined }), link);
    },
  })),
  fault('subscription-is-forked', 'gap.no-forking', 'A second element answers each SUBSCRIBE too.', (reference) => ({
    send(message, link, subscription) {
      reference.send(message, link, subscription);
      if (!isRequest(message) || subscription?.localCSeq !== 1) return;
      const fork = { From: `${header(message, 'From')}-standby`, Via: `${header(message, 'Via')}-standby` };
      reference.send(withHeaders(message, fork), link);
    },
  })),
];
