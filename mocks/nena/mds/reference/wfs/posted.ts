/** Turns a request in XML into its key-value form, so that one reader serves both and its pages can be linked to. */
import { WFS } from '../../../../../formats/ows/namespaces.js';
import { parseXml, toXml, type XmlElement, XmlSyntaxError } from '../../../../../formats/xml/index.js';
import type { Limits } from '../../../../host/limits.js';
import { xmlExcess } from '../../../../host/xml-limits.js';
import { type Kvp, refuse } from '../ows.js';

export function clientXml(source: string | Uint8Array, what: string, limits: Limits): XmlElement {
  const excess = xmlExcess(source, limits);
  if (excess) refuse('OperationParsingFailed', what, `The ${what} ${excess}.`);
  try {
    return parseXml(source);
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    return refuse('OperationParsingFailed', what, `The ${what} is not well-formed XML: ${error.message}`);
  }
}

const listed = (parent: XmlElement, path: string): string =>
  parent
    .all(path)
    .map(({ text }) => text)
    .join(',');

export function postedKvp(body: Uint8Array, limits: Limits): Kvp {
  const root = clientXml(body, 'request', limits);
  if (root.namespace !== WFS)
    refuse('OperationParsingFailed', 'request', `The request must be in the namespace ${WFS}.`);
  const queries = root.all('*:Query');
  const perQuery = (read: (query: XmlElement) => string | undefined): string => {
    const values = queries.map((query) => read(query) ?? '');
    return values.length > 1 && values.some(Boolean) ? values.map((value) => `(${value})`).join('') : values.join('');
  };
  const fields = {
    ...Object.fromEntries(
      root.attributes.filter(({ namespace }) => !namespace).map(({ name, value }) => [name.toUpperCase(), value]),
    ),
    REQUEST: root.localName,
    ACCEPTVERSIONS: listed(root, '*:AcceptVersions/*:Version'),
    TYPENAMES:
      listed(root, '*:TypeName') || perQuery((query) => query.attribute('typeNames')?.trim().replace(/\s+/g, ',')),
    SRSNAME: perQuery((query) => query.attribute('srsName')),
    FILTER: perQuery((query) => query.all('*:Filter').map(toXml).join('')),
    SORTBY: listed(root, '*:Query/*:SortBy'),
    STOREDQUERY_ID: root.first('*:StoredQuery')?.attribute('id') ?? listed(root, '*:StoredQueryId'),
    ID: listed(root, '*:StoredQuery/*:Parameter'),
  };
  return new Map(Object.entries(fields).filter(([, value]) => value !== ''));
}
