import { randomBytes } from 'node:crypto';
import { DAY } from '../../../formats/time.js';
import { Certificates, LOOPBACK_NAMES, type StoredKeyPair } from '../../host/certificates.js';
import type { MockContext } from '../../host/definition.js';

export const CLIENT_NAMES = {
  main: 'ecrf.example',
  restricted: 'restricted.example',
  expired: 'expired.example',
};

export interface Identities {
  authority: StoredKeyPair;
  server: StoredKeyPair;
  /** For a subscriber's endpoint on this machine. */
  endpoint: StoredKeyPair;
  /** Absent without TLS. */
  clients?: Record<keyof typeof CLIENT_NAMES, StoredKeyPair>;
  hmacSecret: string;
}

const SECRET_SETTING = 'hmac-secret';

async function issueClients(certificates: Certificates): Promise<Identities['clients']> {
  const past = { notBefore: Date.now() - 400 * DAY, notAfter: Date.now() - 35 * DAY };
  const [main, restricted, expired] = await Promise.all([
    certificates.issue('client', { commonName: CLIENT_NAMES.main }),
    certificates.issue('client-restricted', { commonName: CLIENT_NAMES.restricted }),
    certificates.issue('client-expired', { commonName: CLIENT_NAMES.expired, ...past }),
  ]);
  return { main, restricted, expired };
}

/** Notifications are HTTPS even when the mock itself is not, so there is always an authority. */
export async function issueIdentities({ certificates, folder, store }: MockContext): Promise<Identities> {
  const issuer = certificates ?? (await Certificates.open(folder));
  const hmacSecret = store.setting(SECRET_SETTING) ?? randomBytes(24).toString('hex');
  store.saveSetting(SECRET_SETTING, hmacSecret);
  const [server, endpoint, clients] = await Promise.all([
    issuer.issue('server', { commonName: 'localhost', hosts: LOOPBACK_NAMES }),
    issuer.issue('endpoint', { commonName: 'subscriber.example', hosts: LOOPBACK_NAMES }),
    certificates && issueClients(certificates),
  ]);
  return { authority: issuer.authority, server, endpoint, clients, hmacSecret };
}

export const filesOf = ({ certFile, keyFile }: StoredKeyPair): object => ({ cert: certFile, key: keyFile });

/** What every entry of the mock in a configuration file has. */
export function credentialsOf({ endpoint, clients }: Identities): object {
  return { tls: clients && filesOf(clients.main), listen: filesOf(endpoint) };
}
