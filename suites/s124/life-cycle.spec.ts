/** S-124R001 to R005. */
import { propertyOf } from '../../formats/s124/message.js';
import { DAY, HOUR, SECOND } from '../../formats/time.js';
import { carries } from '../common/s124/consumer.js';
import { SESSIONS, TEST_WARNINGS } from '../common/s124/effects.js';
import { datasetIdentifier, status } from '../common/s124/properties.js';
import { contentOf, messageOf } from '../common/s124/service.js';
import { OPEN_SEA, point, type Changes, type TestWarning } from '../common/s124/warnings.js';
import { advanceClock, CLOCK, expect, notApplicable, setUp, statusMatches } from '../harness/index.js';
import { expectAsIssued, fragile } from './content.js';
import type { Fixtures } from './fixtures.js';
import type { Listed } from './register.js';
import { check } from './suite.js';

const writingCheck = check.with(TEST_WARNINGS);

/** Long enough for a hook to hand the warning over before it ends. */
const SHORT_LIFE = 2 * SECOND;
const ALONE = { alone: true };

async function inForce({ warnings, register }: Fixtures, changes?: Changes): Promise<Listed<TestWarning>> {
  return register.listed((await warnings.issue(warnings.make(changes)))[0]);
}

const soon = ({ context }: Fixtures): number => Math.ceil((context.now() + SHORT_LIFE) / SECOND) * SECOND;

/** Waits for a warning's own date, and then until it no longer has the status of one in force. */
async function expectEndsOnItsDate({ register, specimens, context }: Fixtures, warning: TestWarning): Promise<void> {
  const early = await register.find(warning);
  await context.waitUntil(warning.cancellation ?? 0);
  const listed = early ?? (await register.find(warning));
  if (listed) await register.ends({ ...listed, status: specimens.planted('area').status }, 'self-cancellation');
}

// A target that does not escape the title spoils its list for every other check, so this one runs alone.
writingCheck(
  'new-warning-is-served',
  ['R001.new-warning'],
  async ({ service, warnings, register, specimens }) => {
    const [warning] = await warnings.issue(fragile(warnings.make({ cancellation: undefined })));

    const list = await service.list();

    if (list.status === 200) messageOf(list);
    const listed = await register.appears(warning);
    const control = specimens.arePlanted ? specimens.planted('area').status : listed.status;
    expect(listed.status, 'its status, beside another new warning').toEqual(control);
    const response = await service.get(datasetIdentifier(listed.id));
    expect(response).toHaveStatus(200);
    expectAsIssued(messageOf(response), warning, warnings.edition);
  },
  ALONE,
);

check.with(CLOCK, TEST_WARNINGS)(
  'warning-without-a-date-stays',
  ['R001.valid-until-cancelled'],
  async (fixtures) => {
    fixtures.context.requireHook('clock');
    const listed = await inForce(fixtures, { cancellation: undefined });

    await advanceClock(fixtures.context, 35 * DAY);

    await fixtures.register.expectInForce(listed);
  },
  ALONE,
);

writingCheck('self-cancelling-warning-is-in-force', ['R002.in-force-until-date'], async (fixtures) => {
  const { warnings, register, context } = fixtures;
  warnings.require('cancellation-date');
  const lasting = await inForce(fixtures, { cancellation: undefined });

  const [warning] = await warnings.issue(warnings.make({ cancellation: context.now() + HOUR / 4 }));

  expect((await register.appears(warning)).status, 'its status, beside a warning with no date').toEqual(lasting.status);
});

writingCheck('self-cancelling-warning-ends', ['R002.ends-on-date'], async (fixtures) => {
  const { warnings } = fixtures;
  warnings.require('cancellation-date');

  const [warning] = await warnings.issue(warnings.make({ cancellation: soon(fixtures) }));

  await expectEndsOnItsDate(fixtures, warning);
});

writingCheck('cancellation-ends-the-warnings', ['R003.cancels'], async (fixtures) => {
  const { warnings, register, finders } = fixtures;
  const targets = [await inForce(fixtures, { cancellation: undefined }), await inForce(fixtures)];

  await warnings.issue(
    warnings.referring(
      'cancellation',
      targets.map(({ warning }) => warning),
      { cancellation: undefined },
    ),
  );

  for (const listed of targets) {
    await register.ends(listed, 'cancellation');
    await finders.get.misses(listed, status(listed.status));
  }
});

writingCheck('cancellation-spares-other-warnings', ['R003.cancels-no-other'], async (fixtures) => {
  const { warnings, register } = fixtures;
  const lastYear = new Date(fixtures.context.now()).getUTCFullYear() - 1;
  const forerunner = await inForce(fixtures, { number: 1, year: lastYear });
  const target = await inForce(fixtures);
  const sibling = await inForce(fixtures, { number: 11 });
  const namesake = await inForce(fixtures, { series: warnings.word(), number: target.warning.id.number });

  await warnings.issue(warnings.referring('cancellation', [target.warning]));

  await setUp('cancel a warning', () => register.ends(target, 'cancellation'));
  for (const listed of [forerunner, sibling, namesake]) await register.expectInForce(listed);
});

writingCheck('plain-reference-cancels-nothing', ['R003.cancels-no-other'], async (fixtures) => {
  const { warnings, register } = fixtures;
  const listed = await inForce(fixtures);

  const [referring] = await warnings.issue(
    warnings.referring('reference', [listed.warning], { geometries: point(OPEN_SEA) }),
  );

  await register.listed(referring);
  await register.expectInForce(listed);
});

writingCheck('status-follows-a-cancellation', ['status.agrees'], async (fixtures) => {
  const { service, warnings, register } = fixtures;
  const listed = await inForce(fixtures);
  await warnings.issue(warnings.referring('cancellation', [listed.warning]));
  await setUp('cancel a warning', () => register.ends(listed, 'cancellation'));

  const response = await service.status(listed.id);

  const inList = await register.statusOf(listed);
  const message = statusMatches(response.status, '4xx') ? undefined : await contentOf(response);
  const code = message && propertyOf(message, 'StatusCode')?.value;
  if (inList === undefined) expect(code, 'the StatusCode of a cancelled warning').toDifferFrom(listed.status);
  else expect(code, 'the StatusCode of a cancelled warning').toEqual(inList);
});

check.with(SESSIONS, TEST_WARNINGS)(
  'cancellation-is-delivered',
  ['R003.transmitted'],
  async ({ subscriber, warnings }) => {
    const consumer = await subscriber();
    const warning = warnings.make();
    const cancellation = warnings.referring('cancellation', [warning], { cancellation: undefined });

    await warnings.issue(warning, cancellation);

    await consumer.delivery(cancellation);
    // A replay may tell a later subscriber of the warning, but then not without what ended it.
    const latecomer = await subscriber();
    if (await latecomer.downstream.look(carries(warning))) await latecomer.delivery(cancellation);
    const [selfCancelling] = await warnings.issue(warnings.referring('cancellation', [cancellation]));
    await consumer.delivery(selfCancelling);
  },
);

writingCheck('cancellation-that-cancels-itself', ['R004.both'], async (fixtures) => {
  const { warnings, register } = fixtures;
  warnings.require('cancellation-date');
  const listed = await inForce(fixtures);

  const changes = { geometries: point(OPEN_SEA), cancellation: soon(fixtures) };
  const [successor] = await warnings.issue(warnings.referring('cancellation', [listed.warning], changes));

  await register.ends(listed, 'cancellation');
  await expectEndsOnItsDate(fixtures, successor);
  expect(await register.statusOf(listed), 'the status of the first warning, once its successor has ended').toDifferFrom(
    listed.status,
  );
});

/** Issues two warnings and a bulletin of their series that lists only the first. Returns once the bulletin has arrived. */
async function bulletin(fixtures: Fixtures): Promise<Record<'kept' | 'leftOut', Listed<TestWarning>>> {
  const { warnings, subscriber } = fixtures;
  warnings.require('bulletin');
  const [kept, leftOut] = [await inForce(fixtures), await inForce(fixtures)];
  const consumer = await subscriber();
  const [, marker] = await warnings.issue(
    warnings.referring('in-force', [kept.warning]),
    warnings.make({ published: fixtures.context.now() + SECOND }),
  );
  await setUp('have a later warning delivered', () => consumer.delivery(marker));
  return { kept, leftOut };
}

// A target that gets a bulletin wrong may end every warning, so these run when no other check needs one.
check.with(SESSIONS, TEST_WARNINGS)(
  'bulletin-is-delivered',
  ['R005.transmitted'],
  async ({ subscriber, warnings }) => {
    warnings.require('bulletin');
    const consumer = await subscriber();
    const warning = warnings.make();

    const [, sent] = await warnings.issue(warning, warnings.referring('in-force', [warning]));

    await consumer.delivery(sent);
  },
  ALONE,
);

check.with(SESSIONS, TEST_WARNINGS)(
  'bulletin-keeps-what-it-should',
  ['R005.keeps'],
  async (fixtures) => {
    const elsewhere = await inForce(fixtures, { series: fixtures.warnings.word() });

    const { kept } = await bulletin(fixtures);

    for (const listed of [kept, elsewhere]) await fixtures.register.expectInForce(listed);
  },
  ALONE,
);

for (const [name, requirement, isCurrent] of [
  ['bulletin-ends-the-rest', 'R005.ends-the-rest', true],
  ['earlier-bulletin-ends-the-rest', 'R005.ends-the-rest-before-2.0', false],
] as const) {
  writingCheck.with(SESSIONS)(
    name,
    [requirement],
    async (fixtures) => {
      const { warnings, register, context } = fixtures;
      const { edition } = warnings;
      if (edition.startsWith('2.0') !== isCurrent) notApplicable(`the target's edition is ${edition}`);

      const { kept, leftOut } = await bulletin(fixtures);

      await register.ends(leftOut, 'bulletin');
      // A bulletin with no message on hand leaves out everything.
      await warnings.issue(warnings.referring('in-force', [], { published: context.now() + SECOND }));
      await register.ends(kept, 'bulletin');
    },
    ALONE,
  );
}
