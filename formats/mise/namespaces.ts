export const RECORD_TYPES = ['pos', 'noa', 'ian', 'loa'] as const;
export type RecordType = (typeof RECORD_TYPES)[number];
export type StandInType = Exclude<RecordType, 'pos'>;

/** The namespaces of a Position 3.2 record, under their customary prefixes. */
export const MISE = {
  posex: 'http://niem.gov/niem/domains/maritime/2.1/position/exchange/3.2',
  mda: 'http://niem.gov/niem/domains/maritime/2.1/mda/3.2',
  m: 'http://niem.gov/niem/domains/maritime/2.1',
  nc: 'http://niem.gov/niem/niem-core/2.0',
  gml: 'http://www.opengis.net/gml/3.2',
  ism: 'urn:us:gov:ic:ism',
} as const;

/** The official schemas of the other three types are not public, so ours have namespaces that say so. */
export const STAND_IN_NAMESPACES: Record<StandInType, string> = {
  noa: 'urn:plumbline:stand-in:mise:noa',
  ian: 'urn:plumbline:stand-in:mise:ian',
  loa: 'urn:plumbline:stand-in:mise:loa',
};

export const ATOM = 'http://www.w3.org/2005/Atom';
export const KML = 'http://www.opengis.net/kml/2.2';
