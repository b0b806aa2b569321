import { causesIfAllowed, STAND_INS } from '../common/nena/effects.js';
import { SpatialInterface } from '../common/nena/si/client.js';
import { Editor } from '../common/nena/si/editor.js';
import { isGap } from '../common/nena/si/model.js';
import { probe, type Facts } from '../common/nena/si/probe.js';
import { defineSuite, setUp, untested, type Context } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { requirements } from './requirements.js';
import { routes } from './routes.js';
import { Subscribers } from './subscribers.js';

function fixtures(context: Context, facts: Facts): Fixtures {
  const si = new SpatialInterface(context, context.http, facts);
  return {
    context,
    si,
    survey: facts.survey,
    editor: new Editor(context, si, facts.survey),
    standIns: new Editor(context, si, facts.survey, STAND_INS),
    subscribers: new Subscribers(context, si),
    async history(atLeast = 0) {
      if (atLeast > 0) causesIfAllowed(context, STAND_INS);
      const all = await setUp('list the transactions', () => si.transactions());
      if (all.filter((each) => !isGap(each)).length >= atLeast) return all;
      return untested(`needs a history of ${atLeast} or more transactions: set --hook`);
    },
  };
}

export const { suite, check } = defineSuite({
  id: 'nena-si',
  title: 'NENA i3 Spatial Interface 2.0 (working-group draft)',
  document: 'NENA i3 SIv2',
  mock: 'nena',
  profiles: ['prose', 'openapi'],
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes,
});
