/** GetFeatureById, the one stored query that every WFS has. */
import { FEATURE_NAMESPACES } from '../../../../../formats/nena/wfs-feature.js';
import { WFS, XSD } from '../../../../../formats/ows/namespaces.js';
import type { XmlElement } from '../../../../../formats/xml/element.js';
import { declare, element, leaf } from '../../../../../formats/xml/write.js';
import { invalid, type Kvp, optional } from '../ows.js';

/** As versions 2.0.2 and 2.0.0 name it. */
const IDS = ['http://www.opengis.net/def/query/OGC-WFS/0/GetFeatureById', 'urn:ogc:def:query:OGC-WFS::GetFeatureById'];
const SCOPE = declare({ wfs: WFS, xsd: XSD, nena: FEATURE_NAMESPACES.nena });
const TITLE = leaf('wfs:Title', 'The feature with this identifier');

export function checkStoredQuery(id: string): void {
  if (!IDS.includes(id)) invalid('storedQuery_id', `There is no stored query "${id}". See ListStoredQueries.`);
}

export function listStoredQueries(typeNames: string[]): XmlElement {
  const returned = typeNames.map((name) => leaf('wfs:ReturnFeatureType', name));
  return element(
    'wfs:ListStoredQueriesResponse',
    SCOPE,
    IDS.map((id) => element('wfs:StoredQuery', { id }, TITLE, returned)),
  );
}

export function describeStoredQueries(typeNames: string[], kvp: Kvp): XmlElement {
  const ids = optional(kvp, 'storedQuery_id')?.split(',') ?? IDS;
  ids.forEach(checkStoredQuery);
  const content = [
    TITLE,
    element('wfs:Parameter', { name: 'id', type: 'xsd:string' }),
    element('wfs:QueryExpressionText', {
      returnFeatureTypes: typeNames.join(' '),
      language: 'urn:ogc:def:queryLanguage:OGC-WFS::WFSQueryExpression',
      isPrivate: true,
    }),
  ];
  return element(
    'wfs:DescribeStoredQueriesResponse',
    SCOPE,
    [...new Set(ids)].map((id) => element('wfs:StoredQueryDescription', { id }, content)),
  );
}
