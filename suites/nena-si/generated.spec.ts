/** Checks that are made from the OpenAPI documents: one for each operation and each rule that has something to try on it. */
import { JSON_TYPE, type Operation, type Parameter } from '../../formats/openapi.js';
import { isObject } from '../../formats/values.js';
import { expect, fail, notApplicable, setUp, show, statusMatches, type Query, type Reply } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { effectsOf, provenRequest } from './good-requests.js';
import { OPERATIONS_OF_PROFILES } from './routes.js';
import { check } from './suite.js';

type Value = Query[string];

/** One parameter of a good request, changed or left out. */
interface Change {
  name: string;
  value: Value;
}

const GREATEST_INT32 = 2 ** 31 - 1;
const BEYOND_64_BITS = '9'.repeat(25);
const UNUSUAL_TEXT = "plb Peña's 100%";
/** HTTP's own client errors end here. Those above are NENA's, and each belongs to certain operations. */
const LAST_GENERAL_STATUS = 451;

/** Declares a check for each operation to which the rule applies in some profile. */
function forEachOperation(
  rule: string,
  requirements: Parameters<typeof check>[1],
  appliesTo: (operation: Operation) => boolean,
  body: (fixtures: Fixtures, operation: Operation) => Promise<void>,
): void {
  const operations = OPERATIONS_OF_PROFILES.filter(appliesTo);
  for (const id of new Set(operations.map((each) => each.id))) {
    const effects = new Set(operations.filter((each) => each.id === id).flatMap(effectsOf));
    check.with(...effects)(`${id}-${rule}`, requirements, async (fixtures) => {
      const { profile } = fixtures.si;
      const operation = operations.find((each) => each.id === id && each.profile === profile);
      await body(fixtures, operation ?? notApplicable(`outside the profile ${profile}`));
    });
  }
}

/** Declares checks that try each of the values that `valuesOf` gives for a parameter, one at a time. */
function forEachChange(
  rule: string,
  requirements: Parameters<typeof check>[1],
  valuesOf: (parameter: Parameter) => Value[],
  judge: (reply: Reply, what: string, operation: Operation) => void,
): void {
  const changesOf = ({ parameters }: Operation): Change[] =>
    parameters.flatMap((each) => valuesOf(each).map((value) => ({ name: each.name, value })));

  forEachOperation(
    rule,
    requirements,
    (each) => changesOf(each).length > 0,
    async (fixtures, operation) => {
      const request = await provenRequest(fixtures, operation);

      for (const { name, value } of changesOf(operation)) {
        const what = value === undefined ? `without ${name}` : `with ${name}=${show(value)}`;
        judge(await request.send({ [name]: value }), what, operation);
      }
    },
  );
}

function expectRefusal(reply: Reply, what: string): void {
  expect(reply, what).toHaveStatus('4xx');
}

function expectDeclaredStatus(reply: Reply, what: string, { statuses }: Operation): void {
  const { status } = reply;
  if (statusMatches(status, '2xx', ...statuses) || (status >= 400 && status <= LAST_GENERAL_STATUS)) return;
  fail(`${what}: expected ${statuses.join(', ')} or a general 4xx, got ${status}`, reply);
}

function omission(parameter: Parameter): Value[] {
  return parameter.required && parameter.in === 'query' && !parameter['x-has-default'] ? [undefined] : [];
}

function illTyped({ schema: { type, minimum } }: Parameter): Value[] {
  return type === 'integer' ? ['many', '1.5', ...(minimum === undefined ? [] : [minimum - 1])] : [];
}

/** Values that a server may take or refuse. Only the status that it refuses them with is judged. */
function doubtful(parameter: Parameter): Value[] {
  const { name, required, schema } = parameter;
  const absent = required && parameter.in === 'query' ? [undefined] : [];
  if (schema.type === 'integer')
    return [...absent, 'many', -1, ...(schema.minimum === 0 ? [] : [0]), GREATEST_INT32, BEYOND_64_BITS];
  // Our name is how the target's owner knows a subscriber of ours.
  if (name === 'subscriberName') return absent;
  return [...absent, UNUSUAL_TEXT, ...(name.includes('Id') ? [BEYOND_64_BITS] : [])];
}

const isPaged = ({ parameters }: Operation): boolean => parameters.some(({ name }) => name === 'limit');

function itemsIn(reply: Reply): number {
  const body = reply.json();
  const items = isObject(body) ? (body.transactions ?? body.formats ?? body.transferCodings) : undefined;
  return Array.isArray(items) ? items.length : 0;
}

forEachOperation(
  'reply-fits-the-schema',
  ['json.schema', 'json.media-type'],
  ({ mediaTypes }) => mediaTypes.includes(JSON_TYPE),
  async (fixtures, operation) => {
    const { si } = fixtures;
    const request = await provenRequest(fixtures, operation);
    const mayBePackage = operation.mediaTypes.length > 1;
    if (mayBePackage && !/^\s*[{[]/.test(request.reply.text()))
      notApplicable('the target answers with a package, not with JSON');

    // A download holds only the start of its body, and a default page may be short.
    const replies = [mayBePackage ? await si.get(request.path) : request.reply];
    if (isPaged(operation)) replies.push(await request.send({ limit: 1000 }));

    for (const reply of replies.filter(({ status }) => status === 200)) {
      const problems = await si.schemaProblems(reply, operation.method, operation.template);
      if (problems.length > 0) fail(`the reply does not fit the schema: ${problems.join('; ')}`, reply);
      expect(reply).toHaveMediaType(JSON_TYPE);
    }
  },
);

forEachChange('needs-its-parameters', ['parameters.required'], omission, expectRefusal);

forEachChange('refuses-ill-typed-values', ['parameters.typed'], illTyped, expectRefusal);

forEachChange('keeps-to-its-statuses', ['statuses.declared'], doubtful, expectDeclaredStatus);

forEachOperation('takes-boundary-values', ['parameters.boundaries'], isPaged, async (fixtures, operation) => {
  const request = await provenRequest(fixtures, operation);
  const hasItems = (await setUp('read the list', () => itemsIn(request.reply))) > 0;

  for (const { name, schema } of operation.parameters.filter((each) => each.schema.type === 'integer')) {
    // Nothing is said of 0 and below, unless there is a minimum.
    for (const value of [schema.minimum ?? 1, GREATEST_INT32]) {
      const reply = await request.send({ [name]: value });

      const isPastTheEnd = name === 'start' && (value === GREATEST_INT32 || !hasItems);
      const isBeyondAnyStatedRange = value === GREATEST_INT32 && schema.format !== 'int32';
      if ((isPastTheEnd || isBeyondAnyStatedRange) && statusMatches(reply.status, '4xx')) continue;
      expect(reply, `with ${name}=${value}`).toHaveStatus(200);
      // A server may cap a page, but an overflow empties it.
      const keepsItems = hasItems && !isPastTheEnd && (name !== 'timeLapse' || value === GREATEST_INT32);
      if (keepsItems && itemsIn(reply) === 0)
        fail(`with ${name}=${value}, the list is empty, and otherwise it is not`, reply);
    }
  }
});
