import { test as base, type TestDetails, type TestInfo } from '@playwright/test';
import { withStandIns } from '../../../schemas/stand-ins.js';
import { execute } from '../execute.js';
import type { Hook } from '../hook.js';
import { breaksRun, isProblem, outcomeOf, type Outcome } from '../outcome.js';
import { Session } from '../session.js';
import { Interrupted } from '../signals.js';
import { whenDeclared, type Check } from '../suite.js';
import type { Target } from '../target.js';
import { conversation } from '../transport/exchange.js';
import { callFrom, callSites } from './call-site.js';
import {
  currentPlan,
  isHalted,
  isSelected,
  OUTCOME_ATTACHMENT,
  REPORTER_VARIABLE,
  sharedLateness,
  sharedTroubles,
  writeOutcome,
} from './plan.js';
import { RequestSteps } from './steps.js';

export const ALONE_TAG = '@alone';

/** Playwright's lock for a test that must be the only one running. */
const EXCLUSIVE = '-exclusive-';

type Sessions = Map<string, Session>;
type Judge = (check: Check, steps?: RequestSteps) => Promise<Outcome>;
type Body = (fixtures: { judge: Judge }, info: TestInfo) => Promise<void>;

export interface BindOptions {
  attachOutcome: boolean;
  /** Whether each request is a step. */
  showRequests: boolean;
  /** Stands in for a target's hook command, where it can. */
  hookOf?: (target: Target) => Hook | undefined;
}

let hookOf: BindOptions['hookOf'];

async function outcomeIn(
  sessions: Sessions,
  check: Check,
  interruption: AbortSignal,
  steps?: RequestSteps,
): Promise<Outcome> {
  const { id } = check.suite;
  const settings = (await currentPlan())[id];
  if (!settings) return outcomeOf(check, 'untested', `the configuration has no target for ${id}`);
  const session =
    sessions.get(id) ??
    new Session(
      { ...settings, isHalted, hook: hookOf?.(settings.target) },
      sharedLateness(settings.target),
      sharedTroubles(settings.target),
    );
  sessions.set(id, session);
  // A worker runs one check at a time, so the stand-ins used meanwhile are this check's.
  const [outcome, standIns] = await withStandIns(() => execute(check, session, interruption, steps));
  await steps?.finish();
  if (standIns.length > 0) outcome.result.standIns = standIns;
  writeOutcome(outcome);
  return outcome;
}

const test = base.extend<{ judge: Judge }, { sessions: Sessions }>({
  sessions: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const sessions: Sessions = new Map();
      await use(sessions);
      await Promise.all([...sessions.values()].map((session) => session.close()));
    },
    { scope: 'worker', box: true },
  ],
  // On Ctrl-C Playwright abandons the test but still tears fixtures down, so this is where clean-up is awaited.
  judge: [
    async ({ sessions }, use) => {
      const controller = new AbortController();
      let running: Promise<Outcome> | undefined;
      await use((check, steps) => (running = outcomeIn(sessions, check, controller.signal, steps)));
      controller.abort(new Interrupted());
      await running;
    },
    { box: true },
  ],
});

function conclude(info: TestInfo, { result, exchanges }: Outcome): void {
  const { status, level, clause, statement, message, curl } = result;
  if (status === 'pass') return;
  if (isProblem(status) && exchanges.length > 0) {
    info.attachments.push({ name: 'exchanges', contentType: 'text/plain', body: Buffer.from(conversation(exchanges)) });
  }
  if (breaksRun(result)) {
    // An unexpected failure costs a new worker, about a second. Only our reporter undoes this mark.
    if (process.env[REPORTER_VARIABLE] === String(process.ppid)) info.expectedStatus = 'failed';
    const error = new Error([`${status.toUpperCase()} ${level} ${clause}`, statement, message, curl].join('\n'));
    error.stack = error.message;
    throw error;
  }
  if (status === 'warn') info.annotations.push({ type: 'warning', description: message });
  else info.skip(true, `${status}: ${message}`);
}

/** Declares a test at the line of the `check(…)` call that led here. */
function declareTest(title: string, details: TestDetails, body: Body): void {
  const sites = callSites();
  const declare = (): void => callFrom<[string, TestDetails, Body]>(sites[0], test, title, details, body);
  const inSpec = sites.find(({ file }) => /\.spec\.\w+$/.test(file));
  if (!inSpec || inSpec === sites[0]) return declare();
  // A shared function declares it. A nameless group lets the spec file's call of that function select it too.
  callFrom<[() => void]>(inSpec, test.describe, declare);
}

/** From now on, each check that a spec file declares becomes a Playwright test whose title is the check's id. */
export function declareChecksAsTests({ attachOutcome, showRequests, ...options }: BindOptions): void {
  hookOf = options.hookOf;
  whenDeclared((check) => {
    if (!isSelected(check.id)) return;
    const level = `@${check.level}`;
    const details = check.alone ? { tag: [level, ALONE_TAG], lock: EXCLUSIVE } : { tag: level };
    declareTest(check.id, details, async ({ judge }, info) => {
      const outcome = await judge(check, showRequests ? new RequestSteps(info) : undefined);
      if (attachOutcome)
        info.attachments.push({
          name: OUTCOME_ATTACHMENT,
          contentType: 'application/json',
          body: Buffer.from(JSON.stringify(outcome)),
        });
      conclude(info, outcome);
    });
  });
}
