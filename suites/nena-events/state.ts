/** Reads and changes the target's ElementState. */
import { writeFileSync } from 'node:fs';
import { ELEMENT_STATE } from '../../formats/nena/events.js';
import { isObject } from '../../formats/values.js';
import {
  defineRemover,
  fail,
  ifPossible,
  setUp,
  show,
  Untested,
  type Context,
  type Notification,
  type Subscription,
} from '../harness/index.js';
import { STATE_CHANGE } from './effects.js';
import { Subscriber } from './subscriber.js';

export interface ElementState {
  element: unknown;
  state: unknown;
  reason: unknown;
}

/** Both bodies that are in use: a flat one with elementId, and one wrapped in elementState with elementDomain. */
export function stateIn({ reply }: Notification): ElementState {
  const body = reply.json();
  const inner = isObject(body) && isObject(body.elementState) ? body.elementState : body;
  if (!isObject(inner)) return fail(`expected a JSON object, got ${show(body)}`, reply);
  return { element: inner.elementId ?? inner.elementDomain, state: inner.state, reason: inner.reason };
}

function setState(context: Context, content: object): Promise<void> {
  const file = context.scratchFile(`${context.unique()}.json`);
  writeFileSync(file, JSON.stringify(content));
  return context.hook('state', file);
}

/** By the time of `clean`, the operator may have set a state of their own, which must stay. */
const stateRemover = defineRemover<{ ours: string; before: Omit<ElementState, 'element'> }>({
  kind: 'nena-element-state',
  async remove(context, { ours, before }) {
    const present = await ifPossible(async () =>
      stateIn((await new Subscriber(context, ELEMENT_STATE).active()).first),
    );
    if (typeof present?.state !== 'string' || present.state === ours) await setState(context, before);
  },
});

/** Ends the check as untested unless it may change the state. Call it before costly set-up. */
export function requireStateChange(context: Context): void {
  context.requireHook('state');
  context.causes(STATE_CHANGE);
}

/** Takes the target to another state through the hook, and back at clean-up. */
export class StateChange {
  readonly state: string;
  private readonly context: Context;

  private constructor(context: Context, before: ElementState) {
    this.context = context;
    this.state = before.state === 'ScheduledMaintenance' ? 'Normal' : 'ScheduledMaintenance';
  }

  /** `first` tells the present state. */
  static async make(context: Context, first: Notification): Promise<StateChange> {
    requireStateChange(context);
    const before = await setUp('read the state', () => {
      const read = stateIn(first);
      return typeof read.state === 'string' ? read : fail('the body has no member state', first.reply);
    });
    const change = new StateChange(context, before);
    const undoing = { ours: change.state, before: { state: before.state, reason: before.reason } };
    const entry = context.cleanup.record(`the state ${change.state}`, stateRemover, undoing, () =>
      setState(context, undoing.before),
    );
    await setState(context, { state: change.state, reason: `Plumbline test ${context.unique()}` }).catch(
      (error: unknown) => {
        if (error instanceof Untested) entry.forget();
        throw error;
      },
    );
    return change;
  }

  async reaches(subscription: Subscription): Promise<void> {
    await this.context.eventually('a change of state', () => {
      const last = subscription.notifications.findLast(({ message }) => message.body !== '');
      const state = last && stateIn(last).state;
      if (state !== this.state)
        fail(`expected a NOTIFY with the state ${this.state}, and the last has ${show(state)}`, last?.reply);
    });
  }
}
