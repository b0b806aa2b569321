import type { Effect } from '../harness/index.js';

export const SEA_BOUNDARIES: Effect = {
  id: 'boundaries-at-sea',
  does: 'plant boundaries with gaps and overlaps under your real service URNs, far out in the North Pacific',
  lasting:
    'they are deleted, but meanwhile a call from there could be routed by them, and every subscriber hears of their flaws',
  needsHook: true,
};

export const STATE_CHANGE: Effect = {
  id: 'element-state',
  does: "set the target's ElementState to ScheduledMaintenance (or to Normal, if it is that already)",
  lasting: 'the state is put back, but every subscriber hears of it, and may stop using the target meanwhile',
  needsHook: true,
};
