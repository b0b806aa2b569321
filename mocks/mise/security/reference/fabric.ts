/** Writes the trust fabric, and finds a certificate in it (MISE Interface Security, "Trust Fabric Document Format"). */
import { randomUUID, type X509Certificate } from 'node:crypto';
import {
  FABRIC,
  type Entity,
  type Role,
  type RoleKind,
  type TrustFabric,
} from '../../../../formats/mise/trust-fabric.js';
import { attributeElements } from '../../../../formats/saml/attributes.js';
import { isoDateTime } from '../../../../formats/time.js';
import { declare, element, leaf, type XmlElement } from '../../../../formats/xml/index.js';

const SAML_PROTOCOL = 'urn:oasis:names:tc:SAML:2.0:protocol';
const REST_BINDING = 'urn:mise:bindings:REST';

const XSI_TYPES: Record<RoleKind, string> = {
  infrastructure: 'mise:MISEInfrastructureDescriptorType',
  consumer: 'mise:MISEConsumerDescriptorType',
  provider: 'mise:MISEProviderDescriptorType',
};

/** Each entity must name a technical contact. */
export interface Contact {
  company: string;
  givenName: string;
  surname: string;
  email: string;
  telephone: string;
}

function serviceElement(name: string, url: string | undefined): XmlElement | undefined {
  return url ? element(name, { Binding: REST_BINDING, Location: url }) : undefined;
}

function roleElement({ kind, certificates, services = {} }: Role): XmlElement {
  const keys = certificates.map(({ raw }) => {
    const data = element('ds:X509Data', {}, leaf('ds:X509Certificate', raw.toString('base64')));
    return element('md:KeyDescriptor', { use: 'signing' }, element('ds:KeyInfo', {}, data));
  });
  const endpoints = [
    serviceElement('mise:MISELoginService', services.login),
    serviceElement('mise:MISELogoutService', services.logout),
    serviceElement('mise:MISESearchService', services.search),
  ];
  const attributes = { 'xsi:type': XSI_TYPES[kind], protocolSupportEnumeration: SAML_PROTOCOL };
  return element('md:RoleDescriptor', attributes, keys, endpoints);
}

function entityElement({ entityId, attributes, roles }: Entity, contact: Contact): XmlElement {
  const extensions = attributeElements('gfipm:EntityAttribute', attributes);
  return element(
    'md:EntityDescriptor',
    { entityID: entityId },
    extensions.length > 0 && element('md:Extensions', {}, extensions),
    roles.map(roleElement),
    element(
      'md:ContactPerson',
      { contactType: 'technical' },
      leaf('md:Company', contact.company),
      leaf('md:GivenName', contact.givenName),
      leaf('md:SurName', contact.surname),
      leaf('md:EmailAddress', contact.email),
      leaf('md:TelephoneNumber', contact.telephone),
    ),
  );
}

/** The fabric, ready for `signXml`. */
export function trustFabricElement({ name, validUntil, entities }: TrustFabric, contact: Contact): XmlElement {
  const { saml: _unused, ...namespaces } = FABRIC;
  const until = validUntil === undefined ? undefined : isoDateTime(validUntil);
  return element(
    'md:EntitiesDescriptor',
    { ...declare(namespaces), ID: `_${randomUUID()}`, Name: name, validUntil: until },
    entities.map((entity) => entityElement(entity, contact)),
  );
}

/** Whether this very certificate is a signing certificate of the entity, in that role or in any. */
export function signsFor({ roles }: Entity, certificate: X509Certificate, kind?: RoleKind): boolean {
  return roles.some(
    (role) => role.kind === (kind ?? role.kind) && role.certificates.some(({ raw }) => raw.equals(certificate.raw)),
  );
}
