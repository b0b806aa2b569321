/** The certificates of the mock's trusted systems, and their entries in the trust fabric. */
import { X509Certificate } from 'node:crypto';
import type { Entity, Role } from '../../../../formats/mise/trust-fabric.js';
import { LOOPBACK_NAMES, type Certificates, type StoredKeyPair } from '../../../host/certificates.js';
import { ACCOUNTS, type Account } from '../../core/accounts.js';
import { namesOf, SYSTEM_ATTRIBUTES } from './attributes.js';

export interface Member {
  account: Account;
  keys: StoredKeyPair;
}

export interface Members {
  systems: Member[];
  /** Its certificate is from the same authority, but the fabric does not list it. */
  stranger: Member;
  /** Signs the fabric, and nothing else. */
  management: StoredKeyPair;
  server: StoredKeyPair;
}

const STRANGER: Account = { ...ACCOUNTS.main, user: 'stranger', entityId: 'https://not-a-member.example/' };

export async function enrol(certificates: Certificates): Promise<Members> {
  certificates.issueOnlyRsa(); // The specification allows no other kind of key.
  const member = async (account: Account): Promise<Member> => ({
    account,
    keys: await certificates.issue(account.user, { commonName: new URL(account.entityId).hostname }),
  });
  const [systems, stranger, management, server] = await Promise.all([
    Promise.all(Object.values(ACCOUNTS).map(member)),
    member(STRANGER),
    certificates.issue('fabric-signer', { commonName: 'Plumbline mock MISE management' }),
    certificates.issue('server', { commonName: 'localhost', hosts: LOOPBACK_NAMES }),
  ]);
  return { systems, stranger, management, server };
}

export function entityOf({ account, keys }: Member): Entity {
  const { entityId, indicators, nation, searches, publishes } = account;
  const certificates = [new X509Certificate(keys.cert)];
  const roles: Role[] = [];
  if (searches.length > 0) roles.push({ kind: 'consumer', certificates });
  if (publishes.length > 0) roles.push({ kind: 'provider', certificates });
  const held = namesOf(SYSTEM_ATTRIBUTES, indicators).map((name) => [name, ['True']] as const);
  return { entityId, attributes: { [SYSTEM_ATTRIBUTES.nation]: [nation], ...Object.fromEntries(held) }, roles };
}
