import type { Known } from '../common/nena/known.js';
import type { Context } from '../harness/index.js';
import { Given } from './given.js';
import { Placement } from './placement.js';
import type { Survey } from './survey.js';
import { Wfs } from './wfs.js';
import { Wms } from './wms.js';

export interface Fixtures {
  context: Context;
  wfs: Wfs;
  wms: Wms;
  given: Given;
  placement: Placement;
  survey: Survey;
  known: Known;
}
