import { ELEMENT_STATE } from '../reference/packages.js';
import type { Variant } from '../../../host/variant.js';
import { fault, inNotify } from '../alterations.js';

const NORMAL = { state: 'Normal' };

export const stateFaults: Variant[] = [
  fault('state-is-not-offered', 'state.offered', 'ElementState gets 489.', (reference) => ({
    packages: () => reference.packages().filter(({ event }) => event !== ELEMENT_STATE.event),
  })),
  fault(
    'state-is-plain-json',
    'state.media-type',
    'The state is sent as application/json.',
    inNotify((field) => (field('Event') === ELEMENT_STATE.event ? { 'Content-Type': 'application/json' } : {})),
  ),
  fault('state-is-not-registered', 'state.body', 'The normal state is called OK.', (reference) => ({
    elementStateBody: (now) => reference.elementStateBody({ ...now, state: now.state.replace('Normal', 'OK') }),
  })),
  fault('state-names-no-element', 'state.body', 'The body has no elementId.', () => ({
    elementStateBody: (now) => now,
  })),
  fault('change-of-state-is-kept-quiet', 'state.change', 'The state is told only after a SUBSCRIBE.', (reference) => ({
    news: (each, current) => (each.package.event === ELEMENT_STATE.event ? [] : reference.news(each, current)),
  })),
  fault('first-state-is-always-normal', 'state.current', 'The first NOTIFY always says Normal.', (reference, live) => ({
    notify(subscription, topic, reason) {
      const isFirst = subscription.localCSeq === 0 && subscription.package.event === ELEMENT_STATE.event;
      reference.notify(
        subscription,
        isFirst && topic ? { ...topic, body: () => live.elementStateBody(NORMAL) } : topic,
        reason,
      );
    },
  })),
];
