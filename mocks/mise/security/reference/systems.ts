/** Knows a trusted system by the certificate of its TLS connection, and hands out the trust fabric. */
import type { X509Certificate } from 'node:crypto';
import type { Entity, RoleKind } from '../../../../formats/mise/trust-fabric.js';
import type { XmlElement } from '../../../../formats/xml/index.js';
import { ACCOUNTS, type Account } from '../../core/accounts.js';
import type { Call } from '../../core/model.js';
import { Refusal } from '../../core/refusal.js';
import { whole, XML_TYPE } from '../../core/replies.js';
import { clearanceIn, SYSTEM_ATTRIBUTES } from './attributes.js';
import { signsFor } from './fabric.js';
import type { Federation } from './federation.js';

/** The fabric gives a system its roles and clearance. It says nothing of record types, so the account does. */
function systemOf({ entityId, attributes, roles }: Entity): Account | undefined {
  const account = Object.values(ACCOUNTS).find((each) => each.entityId === entityId);
  if (!account) return undefined;
  const { indicators, nations } = clearanceIn(attributes, SYSTEM_ATTRIBUTES);
  const isA = (kind: RoleKind): boolean => roles.some((role) => role.kind === kind);
  return {
    ...account,
    indicators,
    nation: nations[0] ?? '',
    publishes: isA('provider') ? account.publishes : [],
    searches: isA('consumer') ? account.searches : [],
  };
}

export class Systems {
  #served: string | undefined;

  constructor(private readonly federation: Federation) {}

  /** The entries of the fabric, once its signature has been verified. */
  entities(): readonly Entity[] {
    return this.federation.fabric.entities;
  }

  identify(call: Call): Account {
    if (!call.client) {
      throw new Refusal(
        'no-certificate',
        "The connection has no client certificate. The mock's target.json names one.",
      );
    }
    const system = this.systemWith(call.client.certificate);
    if (system && this.chainIsTrusted(call)) return system;
    const cause = system ? 'is out of date, or not from a trusted authority' : 'is not that of a trusted system';
    throw new Refusal('certificate-not-in-fabric', `The client certificate ${cause}.`);
  }

  /** Whether an authority that the mock trusts issued the caller's certificate, and it is in date. */
  chainIsTrusted({ client }: Call): boolean {
    return client?.trusted === true;
  }

  systemWith(certificate: X509Certificate): Account | undefined {
    const entity = this.entities().find((each) => signsFor(each, certificate));
    return entity && systemOf(entity);
  }

  /** Anyone may fetch the fabric, so this endpoint has no caller. */
  trustFabric(_call: Call): Response {
    return whole(this.fabricDocument(), XML_TYPE);
  }

  fabricDocument(): string {
    return (this.#served ??= this.signFabric(this.fabricElement()));
  }

  fabricElement(): XmlElement {
    return this.federation.current.unsigned;
  }

  signFabric(unsigned: XmlElement): string {
    return this.federation.sign(unsigned);
  }

  /** Has the next request for the fabric sign it anew. */
  forgetFabricDocument(): void {
    this.#served = undefined;
  }
}
