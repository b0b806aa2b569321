import { contactAsArray, GIS_REPORT, PUBLISHED_TOKENS } from '../../../../formats/nena/discrepancy.js';
import type { Variant } from '../../../host/variant.js';
import { dialect, onSentReport, type Alter } from '../alterations.js';
import { OUR_CONTACT } from '../reference/model.js';

/** Refuses a report or a resolution whose JSON text has this in it. */
const refusing =
  (pattern: RegExp): Alter =>
  (reference) => ({
    async schemaProblems(message, body) {
      const found = pattern.exec(JSON.stringify(body));
      return found ? [`${found[0]} is not understood`] : reference.schemaProblems(message, body);
    },
  });

const OPENAPI_TOKENS = new RegExp(`"(${[...PUBLISHED_TOKENS.keys()].join('|')})"`);

/** The editions of i3 spell some members, tokens and paths differently. */
export const spellingDialects: Variant[] = [
  dialect(
    'time-stamp-is-submittal',
    'Takes and sends only discrepancyReportSubmittalTimeStamp.',
    (reference, live) => ({
      ...refusing(/"discrepancyReportSubmitTimeStamp"/)(reference, live),
      ...onSentReport((report) => ({
        discrepancyReportSubmitTimeStamp: undefined,
        discrepancyReportSubmittalTimeStamp: report.discrepancyReportSubmitTimeStamp,
      }))(reference, live),
    }),
  ),
  dialect(
    'tokens-have-capitals',
    'Takes and sends only GISDiscrepancyReport, OtherGIS and the like.',
    (reference, live) => ({
      ...refusing(OPENAPI_TOKENS)(reference, live),
      ...onSentReport(() => ({ reportType: PUBLISHED_TOKENS.get(GIS_REPORT) }))(reference, live),
    }),
  ),
  dialect('contact-is-an-array', 'Takes and sends a jCard only as an array.', (reference, live) => ({
    ...refusing(/"\w+ContactJcard":"/)(reference, live),
    ...onSentReport(() => ({ reportingContactJcard: contactAsArray(OUR_CONTACT) }))(reference, live),
    responder: () => ({ ...reference.responder(), respondingContactJcard: contactAsArray(OUR_CONTACT) }),
  })),
  dialect('paths-have-no-version', 'Serves its resources at the root only.', (reference, live) => ({
    resourceAt: (path) => path,
    ...onSentReport((_, root) => ({ resolutionUri: `${root}/Resolutions` }))(reference, live),
  })),
  dialect(
    'paths-need-the-version',
    'Serves all but Versions below v1 only, and names that folder as its callback.',
    (reference, live) => ({
      resourceAt: (path) => (path === 'Versions' ? path : (/^v1\/(?!Versions)(.*)/.exec(path)?.[1] ?? '')),
      ...onSentReport((_, root) => ({ resolutionUri: `${root}/v1` }))(reference, live),
    }),
  ),
];
