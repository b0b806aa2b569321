import { onTestFinished } from 'vitest';
import type { TargetSettings } from '../../runner/config/file.js';
import { resolveTarget } from '../../runner/config/target.js';
import { Context } from '../../suites/harness/context.js';
import { execute } from '../../suites/harness/execute.js';
import { defineSuite, firstContact, inferred, may, must, section, should } from '../../suites/harness/index.js';
import { Session } from '../../suites/harness/session.js';

/** A suite with one requirement of each kind, whose only fixture is the context. */
export function toySuite(routes = []) {
  return defineSuite({
    id: 'toy',
    title: 'Toy',
    document: 'Toy Text',
    mock: 'none',
    profiles: ['first', 'second'],
    module: import.meta.url,
    requirements: section('Rules', {
      must: must('It must.'),
      should: should('It should.'),
      may: may('It may.'),
      inferred: inferred('It seems to.'),
      assisted: must('It must, given help.', { assisted: 'needs a clock' }),
      second: must('It must, in the second profile.', { profiles: ['second'] }),
    }),
    async probe(context) {
      await firstContact(context, [() => context.http.get('a'), () => context.http.get('b')]);
      return { facts: {} };
    },
    fixtures: (context) => context,
    routes,
  });
}

type Settings = TargetSettings & { readOnly?: boolean };

/** With no `url`, the check must send nothing. */
export function sessionFor({ readOnly = false, ...settings }: Settings = {}) {
  const target = resolveTarget(toySuite().suite, { url: 'http://127.0.0.1:0', ...settings });
  const session = new Session({ runId: 'abc123', target, readOnly });
  onTestFinished(() => session.close());
  return session;
}

export const clientFor = (settings: Settings) => new Context(sessionFor(settings), 'toy/test').http;

/** Runs `body` as a check of the toy suite. */
export async function judge(
  body: (context: Context) => unknown,
  { verifies = ['must'], signal, ...settings }: Settings & { verifies?: string[]; signal?: AbortSignal } = {},
) {
  const { suite, check } = toySuite();
  check('test', verifies, async (context) => void (await body(context)));
  const [declared] = await suite.checks();
  return execute(declared!, sessionFor(settings), signal);
}
