import { warningDataset } from '../../fixtures/s124/datasets.js';
import { EDITIONS, type Edition, type Geometry, type Warning } from '../../formats/s124/model.js';
import { DAY } from '../../formats/time.js';
import { toXmlDocument } from '../../formats/xml/index.js';

export const ALL_EDITIONS = Object.keys(EDITIONS) as Edition[];

const published = Date.UTC(2031, 2, 4);
const id = (number: number) => ({ series: 'Test & <trial>', number, year: 2031, agency: 'PLB', country: 'DK' });
const point: Geometry = { type: 'Point', coordinates: [10.25, 56.1234567] };
const line: Geometry = {
  type: 'LineString',
  coordinates: [
    [179.5, -10],
    [-179.5, 0],
  ],
};
const polygon: Geometry = {
  type: 'Polygon',
  coordinates: [
    [
      [0, 50],
      [4, 50],
      [4, 54],
      [0, 50],
    ],
    [
      [2, 51],
      [3, 52],
      [3, 51],
      [2, 51],
    ],
  ],
};
const refer = (kind: 'cancellation' | 'reference' | 'in-force', ...numbers: number[]) => [
  { kind, warnings: numbers.map(id), noMessageOnHand: numbers.length === 0 },
];
const warning = (changes: Partial<Warning>): Warning => ({
  id: { ...id(7), mrn: 'urn:mrn:test:nw:7' },
  title: 'Test only',
  texts: ['Buoy <Ærø> unlit.', 'Keep clear.'],
  generalAreas: ['Kattegat'],
  localities: ['Anholt'],
  published,
  geometries: [point],
  references: [],
  ...changes,
});

/** One of each shape that a dataset can take. */
export const WARNINGS = {
  point: warning({}),
  line: warning({ geometries: [line] }),
  polygon: warning({ geometries: [polygon, point] }),
  selfCancelling: warning({ cancellation: published + DAY + 1500 }),
  cancellation: warning({ references: refer('cancellation', 1, 2) }),
  bareCancellation: warning({ geometries: [], references: refer('cancellation', 1, 2) }),
  both: warning({ cancellation: published + DAY, references: refer('cancellation', 1) }),
  reference: warning({ references: refer('reference', 3) }),
  bulletin: warning({ geometries: [], references: refer('in-force', 4, 5) }),
  emptyBulletin: warning({ geometries: [], texts: [], references: refer('in-force') }),
};

/** Names that the drafts have no room for, and nothing optional. */
export const AWKWARD: Warning = {
  id: { series: '航行警報', number: 1, year: 2031, agency: 'Ålands sjöfart', country: 'Finland', mrn: 'urn:mrn:A.1' },
  texts: [],
  generalAreas: ['Nowhere Sound'],
  localities: [],
  geometries: [{ type: 'Point', coordinates: [1e-7, -0] }],
  references: [],
};

export const datasetXml = (edition: Edition, content: Warning = WARNINGS.point) =>
  toXmlDocument(warningDataset(edition, content));
