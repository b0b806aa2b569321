/** Reads and changes the target's ElementState. */
import { writeFileSync } from 'node:fs';
import { isObject } from '../../formats/values.js';
import { fail, setUp, show, type Context, type Notification, type Subscription } from '../harness/index.js';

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

/** Takes the target to another state through the hook, and back at clean-up. */
export class StateChange {
  readonly state: string;
  private readonly context: Context;
  private readonly before: ElementState;

  private constructor(context: Context, before: ElementState) {
    this.context = context;
    this.before = before;
    this.state = before.state === 'ScheduledMaintenance' ? 'Normal' : 'ScheduledMaintenance';
  }

  /** `first` tells the present state. */
  static async make(context: Context, first: Notification): Promise<StateChange> {
    const before = await setUp('read the state', () => {
      const read = stateIn(first);
      return typeof read.state === 'string' ? read : fail('the body has no member state', first.reply);
    });
    const change = new StateChange(context, before);
    const { state, reason } = change.before;
    let isChanged = false;
    context.cleanup.add(`the state ${change.state}`, async () => isChanged && (await change.set({ state, reason })));
    await change.set({ state: change.state, reason: `Plumbline test ${context.unique()}` });
    isChanged = true;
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

  private set(content: object): Promise<void> {
    const file = this.context.scratchFile(`${this.context.unique()}.json`);
    writeFileSync(file, JSON.stringify(content));
    return this.context.hook('state', file);
  }
}
