/** What holds for every message, tried on each kind that the design defines a body for. */
import { datasetProblems, messageProblems, propertyProblems } from '../../formats/s124/validation.js';
import { toXml } from '../../formats/xml/index.js';
import { REMOVED } from '../common/s124/consumer.js';
import { SESSIONS, TEST_WARNINGS } from '../common/s124/effects.js';
import { datasetIdentifier } from '../common/s124/properties.js';
import { answerTo, messageOf, type Received } from '../common/s124/service.js';
import { expect, fail, quietly, setUp, show, type Reply } from '../harness/index.js';
import { anyDelivery, SHORT_WAIT_MS } from './deliveries.js';
import type { Fixtures } from './fixtures.js';
import { check } from './suite.js';

/** Replies to successful requests, by the names that their operation may have. */
type Replies = [names: string[], reply: Reply][];

const MOST_DATASETS = 200;

async function succeeding(replies: Replies): Promise<Replies> {
  for (const [[name], reply] of replies) await setUp(`call ${name}`, () => expect(reply).toHaveStatus('2xx'));
  return replies;
}

const families = {
  async queries({ service, specimens }: Fixtures): Promise<Replies> {
    const replies: Replies = [
      [['getAccessibleInformation'], await service.list()],
      [['getCapabilities'], await service.capabilities()],
    ];
    for (const { id } of specimens.all.slice(0, 1)) {
      replies.push([['getS124Information'], await service.get(datasetIdentifier(id))]);
      replies.push([['getDatasetStatus', 'getDataSetInformation'], await service.status(id)]);
    }
    return succeeding(replies);
  },
  async subscriptions(fixtures: Fixtures): Promise<Replies> {
    const consumer = await fixtures.consumer();
    const id = await setUp('subscribe', () => consumer.subscribe());
    const list = await consumer.listSubscriptions();
    // Whether these come at all is for other checks to say.
    await quietly(() => consumer.removeSubscription(id));
    await quietly(() => consumer.downstream.hopeFor(SHORT_WAIT_MS, ({ operation }) => operation === REMOVED));
    await quietly(() => consumer.acknowledgements.look(() => true));
    const notices = [...consumer.downstream.received, ...consumer.acknowledgements.received]
      .filter(({ datasets }) => datasets.length === 0)
      .map(({ operation = '', reply }): Replies[number] => [[operation], reply]);
    return succeeding([...notices, [['getSubscriptionList'], list]]);
  },
};

function expectEnvelope(reply: Reply): void {
  messageOf(reply);
  const [problem] = messageProblems(reply.text());
  if (problem) fail(`line ${problem.line}: ${problem.message}`, reply);
}

async function expectTypes(reply: Reply): Promise<void> {
  const [problem] = propertyProblems((await answerTo(reply)).properties);
  if (problem) fail(problem, reply);
}

async function expectSigned(reply: Reply): Promise<void> {
  const { signatureValue, signatureReference } = await answerTo(reply);
  if (!signatureValue) fail('digitalSignatureValue is missing or empty', reply);
  if (!signatureReference) fail('digitalSignatureReference is missing or empty', reply);
}

const rules = {
  'are-service-messages': ['message.envelope', expectEnvelope],
  'are-text-xml': ['message.content-type', (reply: Reply) => expect(reply).toHaveMediaType('text/xml')],
  'have-typed-properties': ['message.property-types', expectTypes],
  'are-signed': ['NF001.signature-fields', expectSigned],
} as const;

for (const [rule, [requirement, expectRule]] of Object.entries(rules)) {
  for (const [family, replies] of Object.entries(families)) {
    const effect = family === 'queries' ? TEST_WARNINGS : SESSIONS;
    check.with(effect)(`replies-to-${family}-${rule}`, [requirement], async (fixtures) => {
      for (const [, reply] of await replies(fixtures)) await expectRule(reply);
    });
  }
  check.with(SESSIONS, TEST_WARNINGS)(`deliveries-${rule}`, [requirement], async (fixtures) => {
    const [{ reply }] = await anyDelivery(fixtures);

    await expectRule(reply);
  });
}

check.with(TEST_WARNINGS)('replies-name-their-operation', ['message.operation-name'], async (fixtures) => {
  for (const [names, reply] of await families.queries(fixtures)) {
    const { operation } = await answerTo(reply);

    if (!names.includes(operation ?? ''))
      fail(`operationName: expected ${names.join(' or ')}, got ${show(operation)}`, reply);
  }
});

function expectValidDatasets({ datasets, reply }: Received, schemas: string | undefined): void {
  for (const [index, dataset] of datasets.slice(0, MOST_DATASETS).entries()) {
    const [problem] = datasetProblems(toXml(dataset), schemas);
    if (problem)
      fail(`dataset ${index + 1}, which starts on line ${dataset.line}, is not valid: ${problem.message}`, reply);
  }
}

check.with(TEST_WARNINGS)(
  'served-datasets-are-valid',
  ['message.valid-datasets'],
  async ({ service, specimens, context }) => {
    specimens.one();
    const ids = new Set([...specimens.all, ...specimens.found].map(({ id }) => id));

    for (const id of ids) {
      const reply = await service.get(datasetIdentifier(id));
      if (reply.status === 200) expectValidDatasets(await answerTo(reply), context.target.schemas);
    }
    const everything = await service.get();
    if (everything.status === 200) expectValidDatasets(await answerTo(everything), context.target.schemas);
  },
);
