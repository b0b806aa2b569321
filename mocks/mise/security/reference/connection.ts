/** Knows a trusted system by the certificate of its TLS connection, and hands out the trust fabric. */
import type { X509Certificate } from 'node:crypto';
import { readClearance } from '../../../../formats/mise/attributes.js';
import { signsFor, type Entity, type RoleKind } from '../../../../formats/mise/trust-fabric.js';
import type { XmlElement } from '../../../../formats/xml/index.js';
import { ACCOUNTS, type Account } from '../../core/accounts.js';
import type { Call } from '../../core/model.js';
import type { Parts } from '../../parts.js';
import { Refusal } from '../../core/refusal.js';
import { whole, XML_TYPE } from '../../core/replies.js';
import type { Federation } from './federation.js';

export interface ConnectionParts {
  /** The entries of the fabric, once its signature has been verified. */
  entities(): readonly Entity[];
  identify(call: Call): Account;
  /** Whether an authority that the mock trusts issued the caller's certificate, and it is in date. */
  chainIsTrusted(call: Call): boolean;
  systemWith(certificate: X509Certificate): Account | undefined;
  /** Anyone may fetch the fabric, so this endpoint has no caller. */
  trustFabric(call: Call): Response;
  fabricDocument(): string;
  fabricElement(): XmlElement;
  signFabric(unsigned: XmlElement): string;
}

/** The fabric gives a system its roles and clearance. It says nothing of record types, so the account does. */
function systemOf({ entityId, attributes, roles }: Entity): Account | undefined {
  const account = Object.values(ACCOUNTS).find((each) => each.entityId === entityId);
  if (!account) return undefined;
  const { indicators, nations } = readClearance('entity', attributes);
  const isA = (kind: RoleKind): boolean => roles.some((role) => role.kind === kind);
  return {
    ...account,
    indicators,
    nation: nations[0] ?? '',
    publishes: isA('provider') ? account.publishes : [],
    searches: isA('consumer') ? account.searches : [],
  };
}

export function connection(federation: Federation, live: Parts): ConnectionParts {
  let served: string | undefined;
  return {
    entities: () => federation.fabric.entities,

    identify(call) {
      if (!call.client) {
        throw new Refusal(
          'no-certificate',
          "The connection has no client certificate. The mock's target.json names one.",
        );
      }
      const system = live.systemWith(call.client.certificate);
      if (system && live.chainIsTrusted(call)) return system;
      const cause = system ? 'is out of date, or not from a trusted authority' : 'is not that of a trusted system';
      throw new Refusal('certificate-not-in-fabric', `The client certificate ${cause}.`);
    },

    chainIsTrusted: ({ client }) => client?.trusted === true,

    systemWith(certificate) {
      const entity = live.entities().find((each) => signsFor(each, certificate));
      return entity && systemOf(entity);
    },

    trustFabric: () => whole(live.fabricDocument(), XML_TYPE),
    fabricDocument: () => (served ??= live.signFabric(live.fabricElement())),
    fabricElement: () => federation.current.unsigned,
    signFabric: (unsigned) => federation.sign(unsigned),
  };
}
