/** positSearch, in both of its forms. */
import { MISE } from '../../../../formats/mise/namespaces.js';
import { DAY, HOUR, isoDateTime } from '../../../../formats/time.js';
import { element, type XmlElement } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { ACCOUNTS } from '../../core/accounts.js';
import {
  oneTrack,
  onValues,
  onXml,
  positSearchServesExpired,
  refusesWith,
  tracksInBox,
} from '../../core/alterations.js';
import { RECORDSET } from '../../core/documents.js';
import { ALWAYS } from '../../core/model.js';
import { where } from '../../core/tables.js';
import { fault, onNextQuery, onPage, type Alter } from '../alterations.js';

const withoutVessel = (root: XmlElement): XmlElement =>
  root.rewrite((each) => (each.is('mda:Vessel', MISE) ? [] : undefined));

const trackDefaultsTo =
  (length: number): Alter =>
  (reference, live) =>
    onValues(oneTrack, (values) => ({ start: isoDateTime(live.now() - length), ...values }))(reference, live);

const boxFaults: Variant[] = [
  fault(
    'position-search-ignores-the-period',
    'positions.selects',
    'Any position in the box will do, however old.',
    onValues(tracksInBox, (values) => ({ ...values, start: '2000-01-01', end: '2100-01-01' })),
  ),
  fault(
    'position-search-ignores-longitude',
    'positions.selects',
    'Only latitude is compared.',
    onValues(tracksInBox, (values) => ({ ...values, ulng: '-180', llng: '180' })),
  ),
  fault(
    'position-search-finds-nothing',
    'positions.selects',
    'Every position search is empty.',
    onPage((page, { query }) => (query.num === 0 ? { items: [] } : page)),
  ),
  fault('position-search-keeps-far-positions', 'positions.only-matching', 'The box trims no track.', (_, live) => ({
    fixesWithin: (record, _box, period) => live.latestFixes(record, period),
  })),
  fault(
    'position-search-keeps-old-positions',
    'positions.only-matching',
    'The period trims no track.',
    (reference) => ({
      fixesWithin: (record, box) => reference.fixesWithin(record, box, ALWAYS),
    }),
  ),
  fault(
    'position-search-misses-updates',
    'positions.updates',
    'Updated positions are left out.',
    (reference, live) => ({
      fixesWithin: (record, box, period) =>
        reference
          .fixesWithin(record, box, period)
          .filter(({ xml }) => live.baseTrack(record).some((base) => base.xml === xml)),
    }),
  ),
  fault('position-search-oldest-first', 'positions.newest-first', 'Positions run oldest first.', (reference) => ({
    fixesWithin: (...given) => reference.fixesWithin(...given).reverse(),
  })),
  fault(
    'position-search-drops-the-vessel',
    'positions.vessel',
    'Records come without their vessel.',
    onXml(tracksInBox, withoutVessel),
  ),
  fault(
    'position-search-assumes-an-end',
    'positions.needs-all-six',
    'A missing end is filled in.',
    onValues(tracksInBox, (values) => ({ end: '2100-01-01', ...values })),
  ),
  fault(
    'position-search-has-one-page',
    'positions.paged',
    'A position search is cut off after 250 records.',
    onPage((page, { query }) => (query.num === 0 ? { items: page.items } : page)),
  ),
  fault(
    'position-pages-run-past-start',
    'positions.paged',
    'The later pages of a position search have no lower limit.',
    onNextQuery((query, { operation }) => {
      if (operation === 'positSearch') query.set('start', '2000-01-01');
    }),
  ),
  fault('position-search-has-no-kml', 'positions.kml', 'positSearch does not read Accept.', (reference) => ({
    wantsKml: (call) => call.operation === 'search' && reference.wantsKml(call),
  })),
  fault(
    'position-search-bad-value-is-500',
    'positions.400-when-malformed',
    'A value that cannot be parsed answers 500.',
    refusesWith('positSearch', ['bad-parameter'], 500),
  ),
  fault(
    'position-search-anonymous-is-403',
    'positions.401-without-credentials',
    'A position search with no credentials gets 403.',
    refusesWith('positSearch', ['no-credentials'], 403),
  ),
  fault(
    'position-search-stranger-is-401',
    'positions.403-wrong-credentials',
    'A position search with wrong credentials gets 401.',
    refusesWith('positSearch', ['wrong-credentials'], 401),
  ),
  fault(
    'position-index-keeps-expired',
    'positions.current-records',
    'positSearch still serves an expired record.',
    positSearchServesExpired,
  ),
  fault(
    'position-index-keeps-deleted',
    'positions.current-records',
    'A delete only marks a record as expired, which positSearch overlooks.',
    (reference, live) => ({
      ...positSearchServesExpired(reference, live),
      removeRecord(key) {
        const record = live.lookUp(key);
        if (record) live.amend(record, { expires: 0 });
      },
    }),
  ),
];

const trackFaults: Variant[] = [
  fault(
    'track-comes-in-a-recordset',
    'track.whole',
    'One track is wrapped in a recordset.',
    onXml(oneTrack, (root) => element(RECORDSET, { pageElements: 1 }, root)),
  ),
  fault('track-stops-at-five', 'track.whole', 'A track has its latest five positions only.', (reference) => ({
    latestFixes: (record, period) => reference.latestFixes(record, period, 5),
  })),
  fault('track-oldest-first', 'track.newest-first', 'A track runs oldest first.', (reference) => ({
    latestFixes: (...given) => reference.latestFixes(...given).reverse(),
  })),
  fault(
    'track-ignores-end',
    'track.period',
    'end has no effect on a track.',
    onValues(oneTrack, ({ end, ...others }) => others),
  ),
  fault(
    'track-defaults-to-a-month',
    'track.default',
    'With no period, a track has 30 days.',
    trackDefaultsTo(30 * DAY),
  ),
  fault('track-defaults-to-an-hour', 'track.default', 'With no period, a track has one hour.', trackDefaultsTo(HOUR)),
  fault(
    'track-assumes-entity-id',
    'track.needs-both-ids',
    'A missing entity id is filled in.',
    onValues(oneTrack, (values) => ({ entityid: ACCOUNTS.main.entityId, ...values })),
  ),
  fault(
    'track-without-an-id-is-500',
    'track.needs-both-ids',
    'A missing id answers 500.',
    refusesWith(oneTrack, ['missing-parameter'], 500),
  ),
  fault(
    'track-ignores-entity-id',
    'track.by-both-ids',
    'A track is found by its record id alone.',
    (reference, live) => ({
      recordToRead: (key, ...rest) =>
        reference.recordToRead(live.select(where('recordId = ?', key.recordId), 1)[0] ?? key, ...rest),
    }),
  ),
  fault(
    'track-id-not-decoded',
    'track.by-both-ids',
    'The record id of a track keeps its escapes.',
    onValues(oneTrack, (values) => ({ ...values, recordid: values.recordid && encodeURIComponent(values.recordid) })),
  ),
  fault(
    'unknown-track-is-500',
    'track.unknown',
    'A track that does not exist answers 500.',
    refusesWith(oneTrack, ['no-such-record'], 500),
  ),
];

export const positionFaults: Variant[] = [...boxFaults, ...trackFaults];
