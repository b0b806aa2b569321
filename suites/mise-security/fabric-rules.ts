/** What the trust fabric must and must not hold. Each rule lists its defects. */
import { FABRIC, roleKindOf } from '../../formats/mise/trust-fabric.js';
import type { XmlElement } from '../../formats/xml/index.js';
import type { Key } from './requirements.js';

export interface FabricRule {
  name: string;
  requirement: Key;
  defectsIn(root: XmlElement): string[];
}

type Finding = string | false;

const SAML_PROTOCOL = 'urn:oasis:names:tc:SAML:2.0:protocol';
const REST_BINDING = 'urn:mise:bindings:REST';
const CONTACT_DETAILS = ['Company', 'GivenName', 'SurName', 'EmailAddress', 'TelephoneNumber'];
const SERVICES = ['MISELoginService', 'MISELogoutService', 'MISESearchService'];
const CERTIFICATE_PATHS = ['ds:KeyInfo', 'ds:KeyInfo/ds:X509Data', 'ds:KeyInfo/ds:X509Data/ds:X509Certificate'];

const all = (parent: XmlElement, path: string): XmlElement[] => parent.all(path, FABRIC);
const lacks = (parent: XmlElement, path: string): Finding => all(parent, path).length === 0 && `lacks ${path}`;
const has = (parent: XmlElement, path: string): Finding => all(parent, path).length > 0 && `may not have ${path}`;
const unnamed = (parent: XmlElement, name: string): Finding => !parent.attribute(name) && `lacks the attribute ${name}`;
const entities = (root: XmlElement): XmlElement[] => all(root, '//md:EntityDescriptor');
const roles = (parent: XmlElement, kind?: string): XmlElement[] =>
  all(parent, '//md:RoleDescriptor').filter(
    (role) => roleKindOf(role) && roleKindOf(role) === (kind ?? roleKindOf(role)),
  );

function inEach(elements: readonly XmlElement[], judge: (element: XmlElement) => Finding[]): string[] {
  return elements.flatMap((element) =>
    judge(element).flatMap((finding) => (finding ? `${element.localName} on line ${element.line} ${finding}` : [])),
  );
}

function rootDefects(root: XmlElement): Finding[] {
  return [
    !root.is('md:EntitiesDescriptor', FABRIC) && "is not SAML metadata's EntitiesDescriptor",
    unnamed(root, 'Name'),
    unnamed(root, 'validUntil'),
    has(root, 'md:Extensions'),
    has(root, 'md:EntitiesDescriptor'),
    lacks(root, 'md:EntityDescriptor'),
  ];
}

function entityDefects(entity: XmlElement): Finding[] {
  return [
    unnamed(entity, 'entityID'),
    has(entity, 'ds:Signature'),
    has(entity, 'md:AdditionalMetadataLocation'),
    all(entity, 'md:Extensions').length > 1 && 'has more than one md:Extensions',
  ];
}

function roleCountDefects(root: XmlElement): string[] {
  const { length } = roles(root, 'infrastructure');
  return [
    ...inEach([root], () => [length !== 1 && `has ${length} infrastructure roles instead of one`]),
    ...inEach(entities(root), (entity) => [
      roles(entity).length === 0 && 'has none of the MISE roles',
      ...['consumer', 'provider'].map((kind) => roles(entity, kind).length > 1 && `has more than one ${kind} role`),
    ]),
  ];
}

function contactDefects(root: XmlElement): string[] {
  const isTechnical = (contact: XmlElement): boolean => contact.attribute('contactType') === 'technical';
  return [
    ...inEach(entities(root), (entity) => [
      !all(entity, 'md:ContactPerson').some(isTechnical) && 'has no technical ContactPerson',
    ]),
    ...inEach(all(root, '//md:EntityDescriptor/md:ContactPerson'), (contact) => [
      has(contact, 'md:Extensions'),
      ...CONTACT_DETAILS.map((name) => lacks(contact, `md:${name}`)),
    ]),
  ];
}

function roleDefects(role: XmlElement): Finding[] {
  const keys = all(role, 'md:KeyDescriptor');
  const isNotSingle = (path: string): boolean => keys.some((key) => all(key, path).length !== 1);
  const notSingle = CERTIFICATE_PATHS.find(isNotSingle);
  return [
    role.attribute('protocolSupportEnumeration')?.trim() !== SAML_PROTOCOL && `does not name just ${SAML_PROTOCOL}`,
    has(role, 'ds:Signature'),
    !keys.some((key) => key.attribute('use') === 'signing') && 'has no KeyDescriptor whose use is signing',
    notSingle !== undefined && `has a KeyDescriptor without exactly one ${notSingle}`,
  ];
}

/** The extension schema is not public, so the namespace of the services is not judged. */
function serviceDefects(role: XmlElement): Finding[] {
  const isRest = (service: XmlElement): boolean => service.attribute('Binding') === REST_BINDING;
  return SERVICES.map((name) => !role.all(`*:${name}`).some(isRest) && `has no ${name} bound to ${REST_BINDING}`);
}

export const FABRIC_RULES: readonly FabricRule[] = [
  { name: 'fabric-root', requirement: 'fabric.root', defectsIn: (root) => inEach([root], rootDefects) },
  {
    name: 'fabric-entities',
    requirement: 'fabric.entities',
    defectsIn: (root) => inEach(entities(root), entityDefects),
  },
  { name: 'fabric-roles', requirement: 'fabric.roles', defectsIn: roleCountDefects },
  { name: 'fabric-contacts', requirement: 'fabric.contacts', defectsIn: contactDefects },
  {
    name: 'fabric-role-content',
    requirement: 'fabric.role-content',
    defectsIn: (root) => inEach(roles(root), roleDefects),
  },
  {
    name: 'fabric-services',
    requirement: 'fabric.services',
    defectsIn: (root) => inEach(roles(root, 'infrastructure'), serviceDefects),
  },
];
