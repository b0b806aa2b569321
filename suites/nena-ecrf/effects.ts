import type { Effect } from '../harness/index.js';
import { staysAtHome } from './settings.js';
import type { Kind } from './spots.js';

const lasting: Effect['lasting'] = ({ options }) =>
  staysAtHome(options)
    ? undefined
    : 'they are deleted, but meanwhile a call from the sea could be routed by them (options.testService can rule that out)';
const trace = 'they stay in the transaction history, and reach its subscribers and replicas';

export const TEST_BOUNDARIES: Effect = {
  id: 'test-boundaries',
  does: 'plant boundaries of a test service in your area or, if it routes none, under your real URNs in the North Pacific',
  lasting,
  trace,
  needsHook: true,
};

export const SHAPED_BOUNDARIES: Effect = {
  id: 'shaped-boundaries',
  does: 'plant test boundaries with bays, holes, several parts or no responder, for the whole run',
  lasting,
  trace,
  needsHook: true,
};

export const FLAWED_BOUNDARIES: Effect = {
  id: 'flawed-boundaries',
  does: 'plant test boundaries with gaps and overlaps, for the whole run',
  lasting: 'they are deleted, but GapOverlap subscribers may hear of their flaws',
  needsHook: true,
};

export const FLAWS: readonly Kind[] = ['gap', 'smallGap', 'overlap', 'smallOverlap'];

/** What it takes to plant a point of this kind. */
export const figuresFor = (kind: Kind): Effect => (FLAWS.includes(kind) ? FLAWED_BOUNDARIES : SHAPED_BOUNDARIES);
