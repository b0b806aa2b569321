/** Reads the trust fabric: SAML 2.0 metadata with MISE's own roles (MISE Interface Security, "Trust Fabric Document Format"). */
import type { X509Certificate } from 'node:crypto';
import { InputError } from '../errors.js';
import { readAttributes, type Attributes } from '../saml/attributes.js';
import { SAML } from '../saml/namespaces.js';
import { certificateIn } from '../saml/signature.js';
import { parseInstant } from '../time.js';
import type { XmlElement } from '../xml/index.js';

export const FABRIC = {
  ...SAML,
  mise: 'http://mda.gov/standards/trustfabric/1.0',
  gfipm: 'http://gfipm.net/standards/metadata/2.0/entity',
} as const;

const ROLE_TYPES = {
  infrastructure: 'MISEInfrastructureDescriptorType',
  consumer: 'MISEConsumerDescriptorType',
  provider: 'MISEProviderDescriptorType',
} as const;
const SERVICES = { login: 'MISELoginService', logout: 'MISELogoutService', search: 'MISESearchService' } as const;

export type RoleKind = keyof typeof ROLE_TYPES;
type ServiceName = keyof typeof SERVICES;

export interface Role {
  kind: RoleKind;
  /** Those whose use is signing. They serve for TLS as well. */
  certificates: readonly X509Certificate[];
  /** The URLs of the infrastructure's services. */
  services?: Partial<Record<ServiceName, string>>;
}

export interface Entity {
  entityId: string;
  attributes: Attributes;
  roles: readonly Role[];
}

export interface TrustFabric {
  name?: string;
  validUntil?: number;
  entities: readonly Entity[];
}

/** The kind of an `md:RoleDescriptor`. Its type's prefix is not resolved, since a signature need not cover that. */
export function roleKindOf(role: XmlElement): RoleKind | undefined {
  const type = role.attribute('xsi:type', FABRIC)?.split(':').at(-1)?.trim();
  return (Object.keys(ROLE_TYPES) as RoleKind[]).find((kind) => ROLE_TYPES[kind] === type);
}

function readRole(role: XmlElement): Role[] {
  const kind = roleKindOf(role);
  if (!kind) return [];
  const certificates = role
    .all('md:KeyDescriptor', FABRIC)
    .filter((key) => key.attribute('use') === 'signing')
    .flatMap((key) => key.all('ds:KeyInfo/ds:X509Data/ds:X509Certificate', FABRIC).map(certificateIn));
  if (kind !== 'infrastructure') return [{ kind, certificates }];
  const locations = Object.entries(SERVICES).map(
    ([name, tag]) => [name, role.first(`*:${tag}`)?.attribute('Location')] as const,
  );
  return [{ kind, certificates, services: Object.fromEntries(locations) }];
}

/** Reads what `signedRoot` returned. Roles that are not MISE's are passed over. */
export function readTrustFabric(root: XmlElement): TrustFabric {
  if (!root.is('md:EntitiesDescriptor', FABRIC)) {
    throw new InputError(`The root of a trust fabric must be {${FABRIC.md}}EntitiesDescriptor, not ${root.name}.`);
  }
  return {
    name: root.attribute('Name'),
    validUntil: parseInstant(root.attribute('validUntil') ?? ''),
    entities: root.all('md:EntityDescriptor', FABRIC).map((entity) => ({
      entityId: entity.attribute('entityID') ?? '',
      attributes: readAttributes(entity.all('md:Extensions//*:EntityAttribute', FABRIC)),
      roles: entity.all('md:RoleDescriptor', FABRIC).flatMap(readRole),
    })),
  };
}
