/** The Subscribe interface, design 6.7. */
import { propertyOf, textProperty, type Message } from '../../../formats/s124/message.js';
import type { MockContext } from '../../host/definition.js';
import { status } from '../../host/responses.js';
import type { Catalogue } from './catalogue.js';
import type { Filters } from './filters.js';
import { unknownIdentifier } from './getting.js';
import type { Matching } from './matching.js';
import type { Messages } from './messages.js';
import type { Call, Session } from './model.js';
import type { Polling } from './polling.js';
import type { Sessions } from './sessions.js';
import type { Subscriptions } from './subscriptions.js';

export class Subscribing {
  constructor(
    private readonly context: MockContext,
    private readonly messages: Messages,
    private readonly sessions: Sessions,
    private readonly catalogue: Catalogue,
    private readonly filters: Filters,
    private readonly matching: Matching,
    private readonly subscriptions: Subscriptions,
    private readonly polling: Polling,
  ) {}

  subscribe(call: Call): Response {
    const session = this.sessions.requiredSession(call);
    const acknowledged = (operation: (request: Message) => Response) => (request: Message) =>
      this.context.store.transaction(() => {
        const reply = operation(request);
        this.polling.acknowledge(session, request);
        return reply;
      });
    return this.messages.dispatch(call, {
      startSubscription: acknowledged((request) => this.startSubscription(request, session, call.pathId)),
      removeSubscription: acknowledged((request) => this.removeSubscription(request, session, call.pathId)),
      getSubscriptionList: acknowledged((request) => this.listSubscriptions(request, session)),
    });
  }

  startSubscription(request: Message, session: Session, pathId?: string): Response {
    const { id = pathId, ...criteria } = this.filters.readFilter(request, 'subscribe');
    const subscription = this.subscriptions.addSubscription(
      session,
      id === undefined ? criteria : { ...criteria, id: this.#knownId(id) },
    );
    this.subscriptions.notify(subscription, 'Created');
    return status(200);
  }

  removeSubscription(request: Message, session: Session, pathId?: string): Response {
    const id = propertyOf(request, 'SubscriptionIdentifier')?.value || pathId;
    for (const subscription of this.subscriptions.removable(session, id))
      this.subscriptions.endSubscription(subscription, 'consumer');
    return status(200);
  }

  listSubscriptions(request: Message, session: Session): Response {
    this.subscriptions.endObsolete(this.subscriptions.subscriptionsOf(session));
    const ids = this.subscriptions.subscriptionsOf(session).map(({ id }) => id);
    return this.messages.reply(request, { properties: [textProperty('ids', ids.join(';'))] });
  }

  /** Turns a dataset's own name for itself into the service's. */
  #knownId(id: string): string {
    const entry = this.catalogue.entries().find((each) => this.matching.answersTo(each, id));
    if (!entry) throw unknownIdentifier(id);
    return this.matching.subGroupsOf(entry).some((group) => group.id === id) ? id : entry.id;
  }
}
