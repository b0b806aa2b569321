import { envelopeAround } from '../../../../formats/geopackage/geometry.js';
import { polygonsOf } from '../../../../formats/nena/areas.js';
import { GAP_OVERLAP } from '../reference/packages.js';
import { SERVICE_LAYERS } from '../../core/layers.js';
import { DAY } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { together } from '../../../host/parts.js';
import { fault, inFindings, inNotify, inReport, type Alter } from '../alterations.js';
import { SipRefusal, type EventPackage, type Finding, type Subscription } from '../reference/model.js';

const inPackage =
  (changes: Partial<EventPackage>): Alter =>
  (reference) => ({
    packages: () =>
      reference.packages().map((each) => (each.event === GAP_OVERLAP.event ? { ...each, ...changes } : each)),
  });

const refusingFilters =
  (status: number): Alter =>
  () => ({
    checkFilter() {
      throw new SipRefusal(status, 'No filter is taken.');
    },
  });

const measured = (scale: number): Alter => inFindings((each) => ({ ...each, squareMetres: each.squareMetres * scale }));

const subscribingFaults: Variant[] = [
  fault(
    'gap-event-is-misnamed',
    'gap.offered',
    'The event is called GapOverlap, with no prefix.',
    inPackage({ event: 'GapOverlap' }),
  ),
  fault('anyone-may-subscribe', 'gap.declined', 'The policy is not consulted.', () => ({ permits: () => true })),
  fault('decline-is-403', 'gap.declined', 'A requester without permission gets 403.', (reference) => ({
    permits(requester, offered) {
      if (reference.permits(requester, offered)) return true;
      throw new SipRefusal(403, 'Not permitted.');
    },
  })),
  fault(
    'default-is-an-hour',
    'gap.default-duration',
    'With no Expires, an hour is granted.',
    inPackage({ defaultSeconds: 3600 }),
  ),
  fault(
    'ten-minutes-at-most',
    'gap.reasonable-duration',
    'No subscription lasts over ten minutes.',
    inPackage({ mostSeconds: 600 }),
  ),
  fault('body-is-unsupported', 'gap.filter', 'A SUBSCRIBE with a body gets 415.', refusingFilters(415)),
  fault('no-filter-is-acceptable', 'gap.filter-taken', 'Every filter gets 488.', refusingFilters(488)),
  fault('rate-is-refused', 'gap.throttle', 'An Event with max-rate gets 489.', (reference) => ({
    rates(request) {
      if (reference.rates(request)['max-rate']) throw new SipRefusal(489, 'The event has no parameters.');
      return {};
    },
  })),
];

const findingFaults: Variant[] = [
  fault(
    'gaps-are-missed',
    'gap.reported',
    'Only overlaps are looked for.',
    inFindings((each) => (each.gap ? [] : each)),
  ),
  fault(
    'overlaps-are-missed',
    'overlap.reported',
    'Only gaps are looked for.',
    inFindings((each) => (each.gap ? each : [])),
  ),
  fault('one-subscriber-is-told', 'gap.to-all', 'A report goes to the first subscriber alone.', (reference) => {
    const hearers = new Map<string, Subscription>();
    return {
      news(subscription, current) {
        for (const { key } of current) if (!hearers.has(key)) hearers.set(key, subscription);
        return reference.news(
          subscription,
          current.filter(({ key }) => hearers.get(key) === subscription),
        );
      },
    };
  }),
  fault(
    'touching-is-overlapping',
    'gap.only-flaws',
    'A PSAP boundary is held to overlap the one that it touches.',
    (reference) => {
      const touching: Finding[] = [];
      return {
        gapLifetime(boundary) {
          const { id, layer, geometry, properties } = boundary;
          const [rings] = polygonsOf(geometry);
          const agencies = [String(properties.DiscrpAgID)];
          if (layer === 'PsapPolygon' && rings)
            touching.push({ key: String(id), gap: false, rings, squareMetres: Infinity, layers: [layer], agencies });
          return reference.gapLifetime(boundary);
        },
        gapFindings: () => reference.gapFindings().concat(touching).reverse(),
      };
    },
  ),
  fault(
    'area-is-too-small',
    'threshold.above',
    'An area is corrected for its latitude once too often.',
    measured(0.78),
  ),
  fault('area-is-in-web-mercator', 'threshold.below', 'An area is measured on a Mercator map.', measured(1.6)),
  fault('threshold-is-for-gaps-only', 'threshold.below', 'An overlap of any size is reported.', (reference) => ({
    gapIsReported: (finding) => !finding.gap || reference.gapIsReported(finding),
  })),
  fault('dates-are-ignored', 'report.future', 'Effective and Expire are not read.', () => ({
    gapLifetime: () => ({ from: -Infinity, until: Infinity }),
  })),
  fault(
    'future-report-has-no-date',
    'report.future',
    'A flaw to come is reported as present.',
    inReport((body) => ({ ...body, dateTime: undefined })),
  ),
  fault('report-is-sent-once', 'repeat.daily', 'A report is never repeated.', () => ({
    repeatAfter: () => Infinity,
  })),
  fault(
    'only-a-refresh-repeats',
    'repeat.daily',
    'A subscription lasts 25 hours, and a report is repeated only when it is refreshed.',
    together(inPackage({ mostSeconds: 25 * 3600 }), () => ({ repeatAfter: () => Infinity })),
  ),
  fault('gap-subscription-never-expires', 'sip.expired', 'Only ElementState subscriptions expire.', (reference) => ({
    hasExpired: (subscription) =>
      subscription.package.event !== GAP_OVERLAP.event && reference.hasExpired(subscription),
  })),
  fault('repeat-is-every-other-day', 'repeat.daily', 'A report is repeated after two days.', (reference) => ({
    repeatAfter: (offered) => Math.max(reference.repeatAfter(offered), 2 * DAY),
  })),
  fault('mended-gap-is-repeated', 'repeat.until-mended', 'What was once found is reported for ever.', (reference) => {
    const ever = new Map<string, Finding>();
    return {
      gapFindings() {
        for (const finding of reference.gapFindings()) ever.set(finding.key, finding);
        return [...ever.values()];
      },
    };
  }),
];

function withMargin(finding: Finding): Finding {
  const [west, south, east, north] = envelopeAround(finding.rings.flat()) ?? [0, 0, 0, 0];
  const grown = ([x = 0, y = 0]: number[]): number[] => [
    x + (x - (west + east) / 2) / 2,
    y + (y - (south + north) / 2) / 2,
  ];
  return { ...finding, rings: finding.rings.map((ring) => ring.map(grown)) };
}

const reportFaults: Variant[] = [
  fault(
    'report-is-plain-json',
    'report.media-type',
    'A report is sent as application/json.',
    inNotify((field) => (field('Event') === GAP_OVERLAP.event ? { 'Content-Type': 'application/json' } : {})),
  ),
  fault(
    'report-names-one-agency',
    'report.agencies',
    'Only the first agency is named.',
    inFindings((each) => ({ ...each, agencies: each.agencies.slice(0, 1) })),
  ),
  fault(
    'report-names-one-layer',
    'report.layers',
    'Only the first layer is named.',
    inFindings((each) => ({ ...each, layers: each.layers.slice(0, 1) })),
  ),
  fault(
    'report-names-every-layer',
    'report.layers',
    'All four layers are named.',
    inFindings((each) => ({ ...each, layers: [...SERVICE_LAYERS] })),
  ),
  fault(
    'gap-is-inverted',
    'report.gap',
    'The member gap is true for an overlap.',
    inReport((body, { gap }) => ({ ...body, gap: !gap })),
  ),
  fault(
    'gap-is-a-string',
    'report.gap',
    'The member gap is a string.',
    inReport((body, { gap }) => ({ ...body, gap: String(gap) })),
  ),
  fault('area-is-buffered', 'report.area', 'The polygon has a margin around it.', inFindings(withMargin)),
  fault(
    'area-has-longitude-first',
    'report.area',
    'The axes of the polygon are swapped.',
    inFindings((each) => ({ ...each, rings: each.rings.map((ring) => ring.map(([x = 0, y = 0]) => [y, x])) })),
  ),
  fault(
    'area-is-geojson',
    'report.area',
    'The polygon is GeoJSON.',
    inReport((body, { rings }) => ({ ...body, area: { type: 'Polygon', coordinates: rings } })),
  ),
  fault(
    'present-gap-is-dated-tomorrow',
    'report.present',
    'dateTime is that of the next repeat.',
    inFindings((each) => ({ ...each, begins: each.begins ?? Date.now() + DAY })),
  ),
];

export const gapFaults: Variant[] = [...subscribingFaults, ...findingFaults, ...reportFaults];
