/** What the two event packages have to tell. */
import { InputError } from '../../../../formats/errors.js';
import { geometryElement } from '../../../../formats/gml/geometry.js';
import { LimitError } from '../../../../formats/limits/bounds.js';
import { boundedJson } from '../../../../formats/limits/json.js';
import { ELEMENT_STATE } from './packages.js';
import type { LngLat } from '../../../../formats/geometry/model.js';
import { decodeText } from '../../../../formats/text.js';
import { HOUR, isoDateTime } from '../../../../formats/time.js';
import { toXml } from '../../../../formats/xml/index.js';
import type { HookFile } from '../../../host/definition.js';
import type { Limits } from '../../../host/limits.js';
import type { GapFinder } from './gap-finder.js';
import type { ElementState, EventPackage, Finding, Topic } from './model.js';

const NORMAL: ElementState = { state: 'Normal' };
const ELEMENT_STATES = [
  'Normal',
  'ScheduledMaintenance',
  'ServiceDisruption',
  'Overloaded',
  'GoingDown',
  'Down',
  'Unreachable',
];
const ELEMENT_ID = 'si.plumbline.example';
/** An hour early, so that a subscriber never waits more than a day. */
const GAP_REPEAT = 23 * HOUR;
const LONGEST_REASON = 1000;

/** The file of the hook's `state` action. */
export function readState({ name, content }: HookFile): ElementState {
  const text = decodeText(content, name);
  let given: Partial<Record<string, unknown>>;
  try {
    given = { ...(boundedJson(text) as object) };
  } catch (error) {
    if (error instanceof LimitError) throw new InputError(`${name} ${error.excess.phrase}.`);
    throw new InputError(`${name} must be JSON, such as {"state": "Overloaded", "reason": "A drill"}.`);
  }
  const { state, reason } = given;
  if (typeof state !== 'string' || !ELEMENT_STATES.includes(state)) {
    throw new InputError(`${name}: "state" must be one of ${ELEMENT_STATES.join(', ')}.`);
  }
  if (reason === undefined || (typeof reason === 'string' && reason.length <= LONGEST_REASON)) return { state, reason };
  throw new InputError(`${name}: "reason" must be text of at most ${LONGEST_REASON} characters.`);
}

export class Topics {
  #state = NORMAL;

  constructor(
    private readonly limits: Limits,
    private readonly gapFinder: GapFinder,
  ) {}

  /** All that a subscriber to the package should know now. */
  topicsOf({ event }: EventPackage): Topic[] {
    if (event === ELEMENT_STATE.event) {
      const state = this.elementState();
      return [{ key: JSON.stringify(state), body: () => this.elementStateBody(state) }];
    }
    const reported = this.gapFinder.gapFindings().filter((finding) => this.gapIsReported(finding));
    return reported.map((finding) => ({ key: finding.key, body: () => this.gapBody(finding) }));
  }

  /** After how many milliseconds a subscriber is told the same thing again. */
  repeatAfter({ event }: EventPackage): number {
    return event === ELEMENT_STATE.event ? Infinity : GAP_REPEAT;
  }

  elementState(): ElementState {
    return this.#state;
  }

  setElementState(state = NORMAL): void {
    this.#state = state;
  }

  elementStateBody(state: ElementState): object {
    return { elementId: ELEMENT_ID, ...state };
  }

  /** Whether it is above the threshold. */
  gapIsReported({ squareMetres }: Finding): boolean {
    return squareMetres > this.limits.gapSquareMetres;
  }

  gapBody({ agencies, layers, gap, begins, rings }: Finding): Record<string, unknown> {
    return {
      agency: agencies.map((name) => (name.includes(':') ? name : `https://${encodeURIComponent(name)}/`)),
      layer: layers,
      gap,
      dateTime: begins === undefined ? undefined : isoDateTime(begins),
      area: toXml(geometryElement({ type: 'Polygon', coordinates: rings as LngLat[][] }, gap ? 'gap' : 'overlap')),
    };
  }
}
