/** Whether the general type of a warning suits the rest of it. The codes are those of edition 2.0.0. */
import type { XmlElement } from '../../xml/index.js';
import { named } from '../dataset.js';
import type { Survey } from './survey.js';

/** In the order of their codes. `@code` is optional, so the label must do as well. */
const GENERAL_TYPES = [
  /^aids to/i,
  /^aquaculture/i,
  /^drifting/i,
  /^ECDIS/i,
  /^other hazards/i,
  /^health/i,
  /^ice/i,
  /^in.force/i,
  /natural/i,
  /^newly/i,
  /^offshore/i,
  /^piracy/i,
  /^communication/i,
  /^route?ing/i,
  /^scientific/i,
  /^security/i,
  /^special/i,
  /^towing/i,
  /^works/i,
  /^rig list/i,
];
const OTHER_HAZARDS = 5;
const CHARTED = new Set([1, 2, 5, 10, 11, 14, 15, 17, 19]);

/** Our own pairing, of only those details whose general type is beyond doubt. The first match counts. */
const FAMILIES: [detail: RegExp, generalTypes: number[]][] = [
  [/adrift/i, [1, 2, 3, 15]],
  [/\b(light|buoy|beacon|racon|ramark|AIS|fairway marker|(fog|audible) signal)\b/i, [1, 2, 11, 15]],
  [/\bhealth\b/i, [6]],
  [/\bice(berg)?\b/i, [3, 7, 9, 14]],
  [/\bsecurity\b/i, [16]],
  [/tsunami|volcano|storm surge/i, [9]],
  [/\b(NAVTEX|MSI|[MH]F|VHF) service/i, [13]],
  [/wreck|uncharted rock|shallow depth/i, [10]],
  [/(firing|military|SAR) (exercise|operation)/i, [17]],
  [/\btow\b/i, [11, 18, 20]],
];

const isOther = (node: XmlElement): boolean => node.attribute('code') === 'other' || /^other\s*:/i.test(node.text);

export function checkWarningTypes(survey: Survey, preamble: XmlElement): void {
  const [general] = named(preamble, 'navwarnTypeGeneral');
  const details = survey.named('navwarnTypeDetails');
  const hint = 'Use a listed value if one fits.';
  if (general && isOther(general)) survey.iho('S124_Dev0133', general, 'The general type is not a listed value.', hint);
  for (const detail of details.filter(isOther))
    survey.iho('S124_Dev0134', detail, 'The detail type is not a listed value.', hint);
  if (!general || isOther(general) || !survey.isSecond) return;

  const label = general.text;
  const code = Number(general.attribute('code')) || GENERAL_TYPES.findIndex((pattern) => pattern.test(label)) + 1;
  if (code === 0) return;
  for (const detail of details) {
    const suited = FAMILIES.find(([pattern]) => pattern.test(detail.text))?.[1];
    if (suited && !isOther(detail) && code !== OTHER_HAZARDS && !suited.includes(code)) {
      survey.iho(
        'S124_Dev0130',
        detail,
        `"${detail.text}" does not suit the general type "${label}".`,
        'Review both types.',
      );
    }
  }
  const [charts] = named(preamble, 'affectedChartPublications');
  if (charts && !CHARTED.has(code)) {
    survey.iho(
      'S124_Dev0138',
      charts,
      `Charts are listed, but "${label}" is not about a charted feature.`,
      'Remove the charts, or review the general type.',
    );
  }
}
