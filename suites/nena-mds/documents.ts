/** The XML documents that both services answer with. */
import { clip } from '../../formats/text.js';
import type { XmlElement } from '../../formats/xml/index.js';
import { expect, fail, type Reply } from '../harness/index.js';

export const NS = {
  wfs: 'http://www.opengis.net/wfs/2.0',
  ows: 'http://www.opengis.net/ows/1.1',
  fes: 'http://www.opengis.net/fes/2.0',
  gml: 'http://www.opengis.net/gml/3.2',
  wms: 'http://www.opengis.net/wms',
  ogc: 'http://www.opengis.net/ogc',
  xsd: 'http://www.w3.org/2001/XMLSchema',
};

/** An exception report may come with any status. */
const isReport = ({ body }: Reply): boolean =>
  /<([\w.-]+:)?(Service)?ExceptionReport[\s>]/.test(body.toString('latin1', 0, 2000));

export const isSuccess = (reply: Reply): boolean => reply.status === 200 && !isReport(reply);

export function expectSuccess(reply: Reply): void {
  if (isReport(reply)) {
    const text = clip(reply.xml().text.replace(/\s+/g, ' '), 200);
    fail(`the request was refused with status ${reply.status}: ${text}`, reply);
  }
  expect(reply).toHaveStatus(200);
}

function rootNamed(reply: Reply, name: string): XmlElement {
  const root = reply.xml();
  if (root.is(name, NS)) return root;
  const [prefix, local] = name.split(':') as [keyof typeof NS, string];
  return fail(
    `expected ${local} in ${NS[prefix]}, got ${root.localName} in ${root.namespace || 'no namespace'}`,
    reply,
  );
}

/** The root of a successful answer. `name` has a prefix of `NS`. */
export function documentOf(reply: Reply, name: string): XmlElement {
  expectSuccess(reply);
  return rootNamed(reply, name);
}

function expectReport(reply: Reply, [root, item, attribute]: [string, string, string], codes: string[]): void {
  if (!/xml/.test(reply.mediaType))
    fail(`expected an exception report, got status ${reply.status} with ${reply.mediaType || 'no media type'}`, reply);
  const given = rootNamed(reply, root)
    .all(item, NS)
    .map((each) => each.attribute(attribute));
  if (given.length === 0) fail('the report holds no exception', reply);
  if (codes.length > 0 && !given.some((code) => codes.includes(code ?? '')))
    expect(given[0], attribute).toBeOneOf(codes);
}

export function expectWfsException(reply: Reply, ...codes: string[]): void {
  expectReport(reply, ['ows:ExceptionReport', 'ows:Exception', 'exceptionCode'], codes);
}

export function expectWmsException(reply: Reply, ...codes: string[]): void {
  expectReport(reply, ['ogc:ServiceExceptionReport', 'ogc:ServiceException', 'code'], codes);
}
