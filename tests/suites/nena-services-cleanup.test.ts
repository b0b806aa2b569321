/** What nena-dr, nena-ecrf and nena-events leave when they are killed, and what they plant when they are limited. */
import { cpSync, utimesSync } from 'node:fs';
import { advanceClock } from '../../suites/harness/index.js';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ELEMENT_STATE } from '../../formats/nena/events.js';
import { loadSuites } from '../../runner/catalogue.js';
import { readConfig } from '../../runner/config/file.js';
import { resolveTarget } from '../../runner/config/target.js';
import { clean } from '../../runner/index.js';
import { directHook } from '../../runner/mock.js';
import { executeAll } from '../../runner/prove/trial.js';
import { recordFolders, RunRecord } from '../../runner/safety/record.js';
import { Context } from '../../suites/harness/context.js';
import { probe } from '../../suites/harness/probe.js';
import { readEntries } from '../../suites/harness/record.js';
import { Session } from '../../suites/harness/session.js';
import { StateChange, stateIn } from '../../suites/nena-events/state.js';
import { Subscriber } from '../../suites/nena-events/subscriber.js';
import { tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';

/** A session of the named checks, whose record stays as a kill would leave it once `kill` is called. */
async function started(mock, id, { only = [], settings = {}, hook = directHook(mock.instance) } = {}) {
  const [suite] = await loadSuites([id]);
  const checks = (await suite.checks()).filter((check) => only.includes(check.id.split('/')[1]));
  const announced = only.length > 0 ? checks.flatMap(({ effects }) => effects.map((each) => each.id)) : undefined;
  const target = resolveTarget(suite, { ...readConfig(mock.configFile).targets[id], ...settings });
  const out = tempFolder();
  const record = new RunRecord(out, 'abc123', [{ suite, target }]);
  const place = { folder: record.folder, suite: id };
  const session = new Session({ runId: 'abc123', target, readOnly: false, record: place, announced, hook });
  onTestFinished(() => session.close());
  const kill = () => (record.close(), out);
  return { suite, checks, session, record, kill, context: new Context(session, `${id}/test`) };
}

async function presentState(mock) {
  const { context, kill } = await started(mock, 'nena-events');
  const { state } = stateIn((await new Subscriber(context, ELEMENT_STATE).active()).first);
  await context.close();
  kill();
  return state;
}

const setState = (mock, state) =>
  mock.instance.act('state', { name: 'state.json', content: Buffer.from(JSON.stringify({ state })) });

async function killedInMaintenance(mock) {
  const { context, kill } = await started(mock, 'nena-events');
  const { subscription, first } = await new Subscriber(context, ELEMENT_STATE).active();
  await StateChange.make(context, first);
  subscription.abandon();
  return kill();
}

test("clean takes away the provider's report URL, and lists the report that stays", async () => {
  const mock = await runningMock('nena');
  const { suite, checks, session, context, kill } = await started(mock, 'nena-dr', {
    only: ['failed-upload-is-reported'],
  });
  await probe(suite, session);
  await checks[0].run(context, session.findings.facts);
  onTestFinished(() => context.close());
  const providers = () => mock.instance.context.store.all('SELECT * FROM providers');
  const before = providers().length;

  const cleaning = await clean(kill(), { config: mock.configFile });

  expect(cleaning).toMatchObject({ exitCode: 0, leftovers: [{ what: expect.stringContaining('any report') }] });
  expect([before, providers().length]).toEqual([1, 0]);
});

test('clean ends the dialog of a subscription, also one of another account', async () => {
  const mock = await runningMock('nena');
  const { tls } = readConfig(mock.configFile).targets['nena-events'];
  const { context, record, kill } = await started(mock, 'nena-events', { settings: { accounts: { other: { tls } } } });
  const subscription = await new Subscriber(context, ELEMENT_STATE).open(context.target.accounts.other);
  onTestFinished(() => subscription.abandon());
  await subscription.subscribe();
  await expect.poll(() => subscription.notifications.length).toBe(1);
  subscription.onChange = undefined;
  expect(record.entries()).toMatchObject([{ data: { account: 'other' } }]);
  const out = kill();
  const config = readConfig(mock.configFile);

  expect(await clean(out, { config })).toMatchObject({
    exitCode: 1,
    leftovers: [{ reason: expect.stringContaining('accounts.other') }],
  });
  config.targets['nena-events'].accounts = { other: { tls } };
  expect(await clean(out, { config })).toMatchObject({ exitCode: 0, leftovers: [] });

  expect((await subscription.subscribe()).message.status).toBe(481);
});

test('a subscription is on the record before its SUBSCRIBE, and is listed if no answer was seen', async () => {
  const mock = await runningMock('nena');
  const { context, kill } = await started(mock, 'nena-events');
  const subscription = await new Subscriber(context, ELEMENT_STATE).open();
  const answer = subscription.subscribe();
  subscription.onChange = undefined;
  await answer;
  subscription.abandon();

  expect(await clean(kill(), { config: mock.configFile })).toMatchObject({
    exitCode: 0,
    leftovers: [{ reason: expect.stringContaining('can only expire'), unavoidable: true }],
  });
});

test.each([
  ['puts the state back', undefined, 'Normal'],
  ['keeps a state that the operator has set since', 'Overloaded', 'Overloaded'],
])('clean %s', async (_, later, expected) => {
  const mock = await runningMock('nena');
  const out = await killedInMaintenance(mock);
  expect(await presentState(mock)).toBe('ScheduledMaintenance');
  if (later) await setState(mock, later);

  expect(await clean(out, { config: mock.configFile })).toMatchObject({ exitCode: 0, leftovers: [] });

  expect(await presentState(mock)).toBe(expected);
});

test.each([false, true])("clean reads a SIP target's clock when the hook was cut off (moved: %s)", async (moves) => {
  const mock = await runningMock('nena');
  const { clock } = mock.instance.context;
  const hook = async (_action, seconds) => {
    if (moves) clock.move(seconds * 1000);
    throw new Error('killed');
  };
  const { context, kill } = await started(mock, 'nena-events', { hook });
  await expect(advanceClock(context, 86_400_000)).rejects.toThrow('killed');

  expect(await clean(kill(), { config: mock.configFile })).toMatchObject({ exitCode: 0, leftovers: [] });
  expect(clock.offsetMs).toBe(0);
});

test('a stored record of format 1 is cleaned', async () => {
  const mock = await runningMock('nena');
  await setState(mock, 'ScheduledMaintenance');
  const { targets } = readConfig(mock.configFile);
  const kinds = [];
  for (const id of ['nena-dr', 'nena-events']) {
    const out = tempFolder();
    cpSync(`tests/stored/cleanup-1-services/${id}`, join(out, 'cleanup', id), { recursive: true });
    const [folder] = recordFolders(out);
    const entries = readEntries(folder).entries.filter(({ lasting }) => !lasting);
    kinds.push(...entries.map(({ kind }) => kind));
    utimesSync(join(folder, 'run.json'), 0, 0);

    const cleaning = await clean(out, { config: mock.configFile, target: { url: targets[id].url } });

    expect(cleaning).toMatchObject({ exitCode: 0, removed: entries.map(({ what }) => what) });
  }
  expect(kinds).toEqual(expect.arrayContaining(['nena-provider-url', 'sip-subscription', 'nena-element-state']));
  expect(await presentState(mock)).toBe('Normal');
});

test.each([
  ['errors-name-their-source', {}, 0],
  ['each-side-of-a-border-has-its-own-route', { reversibleOnly: true }, 0],
  ['new-boundary-takes-calls', {}, 1],
  ['hole-is-not-part-of-a-boundary', {}, 1],
  ['point-in-a-small-gap-is-routed', {}, 2],
])('%s passes with %j, and the probe makes %i uploads for it', async (name, settings, uploads) => {
  const mock = await runningMock('nena');
  const actions = [];
  const hook = (action, argument) => (actions.push(action), directHook(mock.instance)(action, argument));
  const { suite, checks, session, kill } = await started(mock, 'nena-ecrf', { only: [name], settings, hook });

  await probe(suite, session);

  expect(actions).toEqual(Array(uploads).fill('publish'));
  expect(await executeAll(checks, session)).toMatchObject([{ result: { status: 'pass' } }]);
  expect(await session.close()).toEqual([]);
  kill();
});
