import { Consumer } from '../common/s124/consumer.js';
import { Service } from '../common/s124/service.js';
import { Warnings } from '../common/s124/warnings.js';
import { defineSuite, expect, setUp, type Client, type Context } from '../harness/index.js';
import { Finder } from './finder.js';
import type { Fixtures } from './fixtures.js';
import { probe, type Facts } from './probe.js';
import { Register } from './register.js';
import { requirements } from './requirements.js';
import { routes } from './routes.js';
import { SessionService } from './session-service.js';
import { Specimens } from './specimens.js';

/** No check leaves a session idle for this long, unless it means to. */
const SHORT_SESSION_MS = 30_000;

function fixtures(context: Context, facts: Facts): Fixtures {
  const { http, target } = context;
  const service = facts.needsSession ? new SessionService(context) : new Service(context, http);
  const inSession = async (client: Client): Promise<Consumer> => {
    const consumer = new Consumer(context, client);
    await setUp('start a session', async () => expect(await consumer.createSession()).toHaveStatus('2xx'));
    const { shortest = Infinity } = facts.sessionTimeout ?? {};
    if (shortest < SHORT_SESSION_MS) consumer.keepAliveEvery(shortest / 4);
    return consumer;
  };
  const consumer = (): Promise<Consumer> => inSession(http.as(http.identity));
  return {
    context,
    service,
    finders: { get: new Finder(context, service, 'get'), list: new Finder(context, service, 'list') },
    specimens: new Specimens(context, facts),
    warnings: new Warnings(context, facts.edition),
    register: new Register(context, service, facts.earlierIds),
    sessionTimeout: facts.sessionTimeout,
    description: facts.description,
    newcomer: () => new Consumer(context, http.as(http.identity)),
    consumer,
    otherConsumer: () => inSession(http.as(target.accounts.second ?? http.identity)),
    async subscriber() {
      context.requireHook('publish');
      const subscriber = await consumer();
      await setUp('subscribe', () => subscriber.subscribe());
      return subscriber;
    },
  };
}

export const { suite, check } = defineSuite({
  id: 's124',
  title: 'S-124 service specification 1.0 and its REST design 0.0.1',
  document: 'S-124 service',
  mock: 's124',
  profiles: ['rest'],
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes,
});
