import type { Context, Effect } from '../../harness/index.js';

export const TEST_FEATURES: Effect = {
  id: 'test-features',
  does: 'add test features, such as address points and roads, to the GIS data, and change and delete them',
  trace: 'the changes stay in the transaction history, and reach its subscribers and replicas',
  needsHook: true,
};

/** For a check that prefers the target's own data. */
export const STAND_INS: Effect = {
  ...TEST_FEATURES,
  id: 'stand-in-features',
  does: 'add test features to the GIS data, but only if it finds too little of your own to ask about',
};

export const SUBSCRIBERS: Effect = {
  id: 'subscribers',
  does: 'register subscribers with the Spatial Interface, which then sends notifications to this machine',
  lasting(_target, profile) {
    if (profile === 'prose') return undefined;
    return profile
      ? `the ${profile} profile has no way to end a subscription`
      : 'a target of the openapi profile has no way to end a subscription (if yours is not, give --profile prose)';
  },
};

/** Like `context.causes`, for a check that goes on without the effect where the run does not allow it. */
export function causesIfAllowed(context: Context, effect: Effect): boolean {
  if (context.mayCause(effect)) context.causes(effect);
  return context.mayCause(effect);
}

/** The effect under which a probe plants. If no selected check declares it, nothing is planted. */
export function reasonToPlant(context: Context, lacksData: boolean): Effect {
  return lacksData && !context.mayCause(TEST_FEATURES) ? STAND_INS : TEST_FEATURES;
}
