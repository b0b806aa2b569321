import { ELEMENT_STATE, GAP_OVERLAP } from '../../formats/nena/events.js';
import { defineSuite, notApplicable, SIP_SUBSCRIPTIONS, untested, type Context, type Route } from '../harness/index.js';
import { probe, roleOf, type Facts } from './probe.js';
import { REPORTERS, requirements } from './requirements.js';
import { Sea } from './sea.js';
import { Subscriber, type EventPackage } from './subscriber.js';

/** `state` and `gaps` end a check as not applicable when the target need not offer the package. */
export interface Fixtures {
  context: Context;
  state(): Subscriber;
  gaps(): Subscriber;
  /** Where the check may plant. It is untested without a hook. */
  sea(): Sea;
}

function fixtures(context: Context, { withoutState, stateUnknown, ground }: Facts): Fixtures {
  const role = roleOf(context);
  return {
    context,
    state() {
      if (withoutState) notApplicable(withoutState);
      return stateUnknown ? untested(stateUnknown) : new Subscriber(context, ELEMENT_STATE);
    },
    gaps: () =>
      REPORTERS.includes(role) ? new Subscriber(context, GAP_OVERLAP) : notApplicable(`outside the profile ${role}`),
    sea: () => new Sea(context, ground),
  };
}

const subscribingTo = (offered: EventPackage): Route<Fixtures> => ({
  name: `SUBSCRIBE ${offered.event}`,
  matches: ({ method, operation }) => method === 'SUBSCRIBE' && operation === offered.event,
  twin: ({ context }) => new Subscriber(context, offered).ask(),
});

const definition = defineSuite({
  id: 'nena-events',
  title: 'NENA i3 ElementState and GapOverlap events (working-group draft)',
  document: 'NENA i3',
  mock: 'nena',
  protocol: 'sip',
  profiles: ['ecrf', 'lvf', 'si-server', 'external-si-server'],
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes: [subscribingTo(GAP_OVERLAP), subscribingTo(ELEMENT_STATE)],
});

export const { suite } = definition;
/** Every check subscribes, and so does the probe. */
export const check = definition.check.with(SIP_SUBSCRIPTIONS);
