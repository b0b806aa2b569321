import type { Context, Effect } from '../../harness/index.js';

export const TEST_RECORDS: Effect = {
  id: 'test-records',
  does: 'publish, update and delete records of made-up vessels named PLB…, some of them invalid on purpose',
  trace: 'consumers can see and copy them meanwhile; one that is left expires within 30 days',
};

export const NAMELESS_RECORD: Effect = {
  id: 'nameless-record',
  does: 'offer an expired test record that has no id',
  lasting: 'a target that wrongly stores it gives no id to delete it by',
};

/** Every check has this one, since each probe searches or logs in to learn the profile. */
export const SESSIONS: Effect = {
  id: 'sessions',
  does: 'open sessions, under the trust fabric by logging in as made-up users',
  trace: "logins, also refused ones, stay in the target's log, and a session that is left open times out",
};

/** For a check that can also go ahead in a read-only run, which still logs in and does without planted records. */
export function causesUnlessReadOnly(context: Context, effect: Effect): void {
  if (!context.readOnly) context.causes(effect);
}
