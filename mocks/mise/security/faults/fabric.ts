import { X509Certificate } from 'node:crypto';
import { createAuthority } from '../../../../fixtures/pki.js';
import { DAY, isoDateTime } from '../../../../formats/time.js';
import { element, toXmlDocument, type XmlElement } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { fault, inFabric, withAttribute, type Alter, type Parts } from '../alterations.js';

const onRoot =
  (edit: (root: XmlElement, live: Parts) => XmlElement): Alter =>
  (reference, live) => ({ fabricElement: () => edit(reference.fabricElement(), live) });

const isInfrastructure = (role: XmlElement): boolean => role.first('*:MISELoginService') !== undefined;
const appended = (parent: XmlElement, child: XmlElement): XmlElement =>
  parent.with({ children: [...parent.children, child] });

/** Lists another certificate for the MISE than the one that it serves. */
function listing(certificate: () => X509Certificate | undefined): Alter {
  const relisted = (each: XmlElement): XmlElement | undefined =>
    each.localName === 'X509Certificate'
      ? each.with({ children: [certificate()?.raw.toString('base64') ?? ''] })
      : undefined;
  return inFabric('RoleDescriptor', (role) => (isInfrastructure(role) ? role.rewrite(relisted) : role));
}

const ellipticKey: Alter = (reference, live) => {
  let certificate: X509Certificate | undefined;
  return {
    ...listing(() => certificate)(reference, live),
    async answer(call) {
      certificate ??= new X509Certificate((await createAuthority('mise.example')).cert);
      return reference.answer(call);
    },
  };
};

export const fabricFaults: Variant[] = [
  fault('fabric-needs-certificate', 'fabric.public', 'Only members may fetch the fabric.', (reference, live) => ({
    trustFabric(call) {
      live.identify(call);
      return reference.trustFabric(call);
    },
  })),
  fault('fabric-is-unsigned', 'fabric.signed', 'The fabric has no signature.', () => ({ signFabric: toXmlDocument })),
  fault('fabric-edited-after-signing', 'fabric.signed', 'A contact was changed in the signed file.', (reference) => ({
    signFabric: (unsigned) => reference.signFabric(unsigned).replace('>Technical<', '>Duty<'),
  })),
  fault(
    'fabric-has-no-name',
    'fabric.root',
    'The root has no Name.',
    onRoot((root) => withAttribute(root, 'Name')),
  ),
  fault(
    'fabric-nests-groups',
    'fabric.root',
    'Each entity is in a group of its own.',
    inFabric('EntityDescriptor', (entity) => element('md:EntitiesDescriptor', {}, entity)),
  ),
  fault(
    'fabric-has-expired',
    'fabric.in-date',
    'validUntil was yesterday.',
    onRoot((root, live) => withAttribute(root, 'validUntil', isoDateTime(live.now() - DAY))),
  ),
  fault(
    'fabric-points-to-more-metadata',
    'fabric.entities',
    'Entities have an AdditionalMetadataLocation.',
    inFabric('EntityDescriptor', (entity) =>
      appended(
        entity,
        element('md:AdditionalMetadataLocation', { namespace: 'urn:example:more' }, 'https://mise.example/more'),
      ),
    ),
  ),
  fault(
    'fabric-repeats-roles',
    'fabric.roles',
    'Members have each role twice.',
    inFabric('RoleDescriptor', (role) => (isInfrastructure(role) ? role : [role, role])),
  ),
  fault(
    'fabric-contact-has-no-telephone',
    'fabric.contacts',
    'Contacts have no telephone number.',
    inFabric('TelephoneNumber', () => []),
  ),
  fault(
    'fabric-contact-is-not-technical',
    'fabric.contacts',
    'The only contact is administrative.',
    inFabric('ContactPerson', (contact) => withAttribute(contact, 'contactType', 'administrative')),
  ),
  fault(
    'fabric-keys-have-no-use',
    'fabric.role-content',
    'KeyDescriptor has no use.',
    inFabric('KeyDescriptor', (key) => withAttribute(key, 'use')),
  ),
  fault(
    'fabric-keys-hold-chains',
    'fabric.role-content',
    'X509Data holds two certificates.',
    inFabric('X509Certificate', (each) => [each, each]),
  ),
  fault(
    'fabric-lacks-search-service',
    'fabric.services',
    'The search service is not listed.',
    inFabric('MISESearchService', () => []),
  ),
  fault(
    'fabric-binds-login-to-post',
    'fabric.services',
    "The login service has one of SAML's own bindings.",
    inFabric('MISELoginService', (login) =>
      withAttribute(login, 'Binding', 'urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST'),
    ),
  ),
  fault(
    'fabric-lists-another-server-key',
    'tls.server-in-fabric',
    "The fabric lacks the server's certificate.",
    (reference, live) => listing(() => live.entities().at(-1)?.roles[0]?.certificates[0])(reference, live),
  ),
  fault('fabric-lists-elliptic-key', 'keys.rsa-2048', 'The MISE is listed with a P-256 key.', ellipticKey),
];
