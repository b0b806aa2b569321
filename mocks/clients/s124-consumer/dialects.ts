/** Other valid ways to be a consumer. */
import type { Message } from '../../../formats/s124/message.js';
import { HOUR } from '../../../formats/time.js';
import { withChoices } from '../../host/variant.js';
import { dialect, onProperties, onProperty, onRequest, onText, withHeader } from './alterations.js';
import { stringProperty } from './reference/tasks.js';

const spellings = [
  dialect(
    'warnings-path',
    'Gets from warnings/, as design 6.1 spells it.',
    onRequest(/ warning\//, () => ({ url: 'warnings/' })),
  ),
  dialect(
    'no-id-in-the-path',
    'Sends every subscription message to subscribe/.',
    onRequest(/ subscribe/, () => ({ url: 'subscribe/' })),
  ),
  dialect('bare-content-type', 'Sends text/xml with no charset.', withHeader(/^POST/, 'Content-Type', 'text/xml')),
  dialect(
    'padded-values',
    'Puts a space before each value, and the properties in another order.',
    onProperties(/./, (all) => all.map((each) => ({ ...each, value: ` ${each.value}` })).reverse()),
  ),
  dialect(
    'character-references',
    'Writes only ASCII, with no XML declaration.',
    onText((xml) => xml.replace(/^<\?.*\s*/, '').replace(/[^\n -~]/gu, (each) => `&#${each.codePointAt(0)};`)),
  ),
  dialect(
    'time-has-an-offset',
    'Writes Time with a zone offset, as in the example.',
    onProperty('Time', ({ value }) => ({
      value: new Date(Date.parse(value) + HOUR).toISOString().replace(/\..*/, '+01:00'),
    })),
  ),
  dialect(
    'time-is-local',
    'Writes Time in local time, with no zone.',
    onProperty('Time', ({ value }) => ({ value: new Date(Date.parse(value) - 5 * HOUR).toISOString().slice(0, -1) })),
  ),
];

const habits = [
  dialect('looks-round-first', 'Asks for the status and the capabilities before it starts.', (reference, live) => ({
    async perform() {
      await live.request('GET', '');
      await live.call('capabilities/', 'getCapabilities', []);
      return reference.perform();
    },
  })),
  dialect('waits-for-a-challenge', 'Sends its credentials only after a 401.', (reference, live) => {
    const anonymous = withHeader(/./, 'Authorization')(reference, live);
    return {
      async exchange(outgoing) {
        const reply = await anonymous.exchange?.(outgoing);
        return reply && reply.status !== 401 ? reply : reference.exchange(outgoing);
      },
    };
  }),
  dialect('tries-an-old-session', 'First tries the cookie of an earlier run.', (reference, live) => ({
    async follow() {
      live.cookies().set('S124Session', 'from-an-earlier-run');
      await live.keepAlive().catch(() => undefined);
      return reference.follow();
    },
  })),
  dialect('lists-then-gets', 'Searches the list, then gets every entry at once.', (reference, live) => ({
    async fetchWarnings() {
      const criteria = live.criteria('id');
      if (criteria.some(({ key }) => key === 'id')) return reference.fetchWarnings();
      const { descriptions = [] } = (await live.call('list/', 'getAccessibleInformation', criteria)) ?? {};
      const replies = descriptions.map(({ id }) =>
        live.call('warning/', 'getS124Information', stringProperty('S124DatasetIdentifier', id)),
      );
      return (await Promise.all(replies)).flatMap(live.numbersIn);
    },
  })),
  dialect(
    'asks-for-long-polls',
    'Asks the service to hold each poll open.',
    withHeader(/downstream/, 'Prefer', 'wait=20'),
  ),
  dialect('reads-cack', "Fetches the service's acknowledgement of its subscription.", (reference, live) => ({
    async subscribe() {
      await reference.subscribe();
      await live.request('GET', 'cack/');
    },
  })),
  dialect('acknowledges-everything', 'Acknowledges notifications too, and what did not ask for it.', () => ({
    wantsAcknowledgement: () => true,
  })),
  dialect('acknowledges-late', 'Acknowledges all at once before it leaves.', (reference) => {
    const waiting: Message[] = [];
    return {
      acknowledge: (message) => Promise.resolve(waiting.push(message)),
      async leave(id) {
        await Promise.all(waiting.map(reference.acknowledge));
        await reference.leave(id);
      },
    };
  }),
  dialect('verifies-nothing', 'Does not verify signatures, and does not claim to.', (reference) => ({
    isAuthentic: () => true,
    perform: async () => ({ ...(await reference.perform()), rejected: undefined }),
  })),
  dialect('leaves-by-removing-all', 'Removes its subscriptions without naming one.', (reference) => ({
    leave: () => reference.leave(undefined),
  })),
  dialect('leaves-it-to-the-time-out', 'Neither removes its subscription nor ends its session.', (reference) => ({
    call: (path, operation, properties) =>
      operation === 'removeSubscription' ? Promise.resolve(undefined) : reference.call(path, operation, properties),
    request: (method, path, body) =>
      method === 'DELETE'
        ? Promise.resolve({ status: 200, headers: {}, body: Buffer.alloc(0) })
        : reference.request(method, path, body),
  })),
];

export const dialects = withChoices([...spellings, ...habits], { time: /^time-/, leaving: /^leaves-/ });
