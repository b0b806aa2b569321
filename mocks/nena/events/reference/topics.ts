/** What the two event packages have to tell. */
import { InputError } from '../../../../formats/errors.js';
import { geometryElement } from '../../../../formats/gml/geometry.js';
import { LimitError } from '../../../../formats/limits/bounds.js';
import { boundedJson } from '../../../../formats/limits/json.js';
import { ELEMENT_STATE, ELEMENT_STATES } from '../../../../formats/nena/events.js';
import type { LngLat } from '../../../../formats/geometry/model.js';
import { decodeText } from '../../../../formats/text.js';
import { HOUR, isoDateTime } from '../../../../formats/time.js';
import { toXml } from '../../../../formats/xml/index.js';
import type { HookFile, MockContext } from '../../../host/definition.js';
import type { Held } from '../../core/atlas.js';
import { instantIn } from '../../ecrf/reference/routing.js';
import type { Parts } from '../../parts.js';
import type { ElementState, EventPackage, Finding, Topic } from './model.js';

export interface TopicParts {
  /** All that a subscriber to the package should know now. */
  sipTopics(offered: EventPackage): Topic[];
  /** After how many milliseconds a subscriber is told the same thing again. */
  sipRepeatAfter(offered: EventPackage): number;
  elementState(): ElementState;
  elementStateBody(state: ElementState): object;
  /** Every gap and overlap, of any size. */
  gapFindings(): Finding[];
  /** Whether it is above the threshold. */
  gapIsReported(finding: Finding): boolean;
  /** When a boundary is in force. */
  gapLifetime(boundary: Held): { from: number; until: number };
  gapBody(finding: Finding): Record<string, unknown>;
}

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

export function topics({ limits }: MockContext, live: Parts): Omit<TopicParts, 'elementState' | 'gapFindings'> {
  return {
    sipTopics({ event }) {
      if (event === ELEMENT_STATE.event) {
        const state = live.elementState();
        return [{ key: JSON.stringify(state), body: () => live.elementStateBody(state) }];
      }
      const reported = live.gapFindings().filter((finding) => live.gapIsReported(finding));
      return reported.map((finding) => ({ key: finding.key, body: () => live.gapBody(finding) }));
    },

    sipRepeatAfter: ({ event }) => (event === ELEMENT_STATE.event ? Infinity : GAP_REPEAT),

    elementStateBody: (state) => ({ elementId: ELEMENT_ID, ...state }),

    gapIsReported: ({ squareMetres }) => squareMetres > limits.gapSquareMetres,

    gapLifetime: (boundary) => ({
      from: instantIn(boundary, 'Effective') ?? -Infinity,
      until: instantIn(boundary, 'Expire') ?? Infinity,
    }),

    gapBody: ({ agencies, layers, gap, begins, rings }) => ({
      agency: agencies.map((name) => (name.includes(':') ? name : `https://${encodeURIComponent(name)}/`)),
      layer: layers,
      gap,
      dateTime: begins === undefined ? undefined : isoDateTime(begins),
      area: toXml(geometryElement({ type: 'Polygon', coordinates: rings as LngLat[][] }, gap ? 'gap' : 'overlap')),
    }),
  };
}
