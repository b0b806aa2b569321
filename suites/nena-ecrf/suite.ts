import { defineSuite, untested, type Context } from '../harness/index.js';
import { Ecrf } from './client.js';
import { figuresFor, TEST_BOUNDARIES } from './effects.js';
import type { Fixtures } from './fixtures.js';
import { noteReliance } from './given.js';
import { Plot } from './plot.js';
import { probe, type Facts } from './probe.js';
import { requirements } from './requirements.js';
import { routes } from './routes.js';
import { KINDS, type Kind } from './spots.js';

const FROM_DATA = 'options.routes, options.si or options.data';
const SETTINGS: Partial<Record<Kind, string>> = {
  inside: FROM_DATA,
  sos: FROM_DATA,
  offCentre: 'options.si, options.data or --hook',
  straddling: 'options.si, options.data or --hook',
  gap: 'options.gap or --hook',
  overlap: 'options.overlap or --hook',
  notImplemented: 'options.notImplemented or --hook',
};

function obstacleToPlanting(context: Context, kind: Kind): string | undefined {
  if (context.readOnly) return '--read-only rules out planting one';
  const isRuledOut = context.hasHook && context.target.reversibleOnly && !context.mayCause(figuresFor(kind));
  return isRuledOut ? '--reversible-only rules out planting one' : undefined;
}

function fixtures(context: Context, facts: Facts): Fixtures {
  const ecrf = new Ecrf(context, facts.url);
  return {
    context,
    ecrf,
    facts,
    spots(kind) {
      const all = facts.spots.filter((each) => each.kind === kind);
      const [first, ...others] = noteReliance(context, all);
      if (first) return [first, ...others];
      const planting = obstacleToPlanting(context, kind) ?? facts.setback;
      const why = planting && SETTINGS[kind] !== FROM_DATA ? ` (${planting})` : '';
      return untested(`needs a point ${KINDS[kind]}: set ${SETTINGS[kind] ?? '--hook'}${why}`);
    },
    plot() {
      context.requireHook('publish');
      context.causes(TEST_BOUNDARIES);
      return new Plot(context, ecrf, facts.known, facts.site ?? untested(facts.setback ?? 'needs --hook'));
    },
  };
}

export const { suite, check } = defineSuite({
  id: 'nena-ecrf',
  title: 'NENA i3 Emergency Call Routing Function (working-group draft)',
  document: 'NENA i3',
  mock: 'nena',
  profiles: ['i3'],
  module: import.meta.url,
  requirements,
  probe,
  routes,
  fixtures,
});
