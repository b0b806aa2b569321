/** The driver cannot interrupt a query, so someone else's view is run only if its plan looks cheap. */

export type PlanStep = [id: number, parent: number, unused: number, detail: string];

const MOST_JOINED = 4;

/** Why a query might never end, judging by its `EXPLAIN QUERY PLAN`. */
export function hazardIn(plan: readonly PlanStep[]): string | undefined {
  const loops = new Map<number, string[]>();
  for (const [, parent, , detail] of plan) {
    if (detail.startsWith('RECURSIVE')) return 'is recursive';
    if (/^(SCAN|SEARCH) /.test(detail)) loops.set(parent, [...(loops.get(parent) ?? []), detail]);
  }
  const scans = (parent: number): number => loops.get(parent)?.filter((each) => each.startsWith('SCAN')).length ?? 0;
  for (const [parent, joined] of loops) {
    if (joined.length > MOST_JOINED) return `joins more than ${MOST_JOINED} tables`;
    if (scans(parent) > 1) return 'pairs each row of one table with each row of another';
  }
  const rescans = plan.some(([id, , , detail]) => detail.startsWith('CORRELATED') && scans(id) > 0);
  return rescans ? 'reads a whole table for each of its rows' : undefined;
}
