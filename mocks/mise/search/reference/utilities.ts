/** The documentation, rendering and specification endpoints. */
import { readFileSync } from 'node:fs';
import { element, leaf, toXml, type Content, type XmlElement } from '../../../../formats/xml/index.js';
import { schemaPath } from '../../../../schemas/index.js';
import type { Account } from '../../core/accounts.js';
import { schemaFileOf } from '../../core/documents.js';
import type { Core } from '../../core/index.js';
import type { Call } from '../../core/model.js';
import { searchParameters } from '../../core/parameters.js';
import { Refusal } from '../../core/refusal.js';
import { whole, XML_TYPE } from '../../core/replies.js';
import { quote } from '../../core/request.js';

const SHARED_SCHEMAS = ['mda.xsd', 'maritime.xsd', 'core.xsd', 'gml.xsd', 'recordset.xsd', 'version.xsd'];
const SPECIFICATION = 'MISE Search/Retrieve Interface Specification, version 1.0';

const bundled = (file: string): string => readFileSync(schemaPath(`mise/${file}`), 'utf8');
const list = (items: Content[]): XmlElement =>
  element(
    'ul',
    {},
    items.map((item) => element('li', {}, item)),
  );
const noSuchFile = (name: string): Refusal => new Refusal('no-such-file', `There is no document ${quote(name)}.`);

function page(title: string, ...content: Content[]): Response {
  const head = element('head', {}, leaf('title', title));
  const html = element('html', { lang: 'en' }, head, element('body', {}, leaf('h1', title), content));
  return whole(`<!doctype html>\n${toXml(html)}\n`, 'text/html; charset=UTF-8');
}

export class Utilities {
  constructor(private readonly core: Core) {}

  documentation(call: Call, caller: Account): Response {
    const type = this.core.entitlement.permittedType(call, caller, 'searches');
    const files = [schemaFileOf(type), ...SHARED_SCHEMAS];
    if (files.includes(call.rest)) return whole(bundled(call.rest), XML_TYPE);
    if (call.rest) throw noSuchFile(call.rest);
    const links = files.map((file) =>
      element('a', { href: `${call.root}/search/${type}/documentation/${file}` }, file),
    );
    const parameters = list(searchParameters(type));
    return page(`The ${type} record`, leaf('h2', 'Schemas'), list(links), leaf('h2', 'Search parameters'), parameters);
  }

  rendering(call: Call, caller: Account): Response {
    this.core.entitlement.permittedType(call, caller, 'searches');
    return whole(bundled('record-to-html.xsl'), 'application/xslt+xml; charset=UTF-8');
  }

  specification({ root, rest }: Call): Response {
    const endpoints = this.core.router
      .routes()
      .map(([method, path]) => `${method} ${path.replace(/:(\w+)[^/]*/g, '<$1>')}`);
    if (rest === 'endpoints') return page('The endpoints of this server', list(endpoints));
    if (rest) throw noSuchFile(rest);
    const link = element('a', { href: `${root}/specification/endpoints` }, 'The interface as this server offers it');
    return page(SPECIFICATION, element('p', {}, link));
  }
}
