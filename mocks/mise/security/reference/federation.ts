/** Issues the trust fabric as MISE Management would, and loads it as any member must: by its signature. */
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../../../formats/files.js';
import { readTrustFabric, type Entity, type TrustFabric } from '../../../../formats/mise/trust-fabric.js';
import { signedRoot, signXml } from '../../../../formats/saml/signature.js';
import { DAY } from '../../../../formats/time.js';
import type { XmlElement } from '../../../../formats/xml/index.js';
import type { MockContext } from '../../../host/definition.js';
import { DECLARATION } from '../../core/replies.js';
import { trustFabricElement, type Contact } from './fabric.js';
import { entityOf, type Members } from './members.js';

interface Edition {
  unsigned: XmlElement;
  document: string;
}

export const FABRIC_FILE = 'trust-fabric.xml';
const VALIDITY = 3650 * DAY;
const CONTACT: Contact = {
  company: 'Plumbline mock',
  givenName: 'Technical',
  surname: 'Contact',
  email: 'mailto:contact@mise.example',
  telephone: '+1-202-555-0100',
};

export class Federation {
  readonly members: Members;
  private readonly context: MockContext;
  private edition: Edition | undefined;
  private loaded: TrustFabric | undefined;

  constructor(context: MockContext, members: Members) {
    this.context = context;
    this.members = members;
  }

  /** A mock with no socket has no address, so its fabric names localhost. */
  get current(): Edition {
    return this.edition ?? this.issue(`https://localhost${this.context.basePath}`);
  }

  get fabric(): TrustFabric {
    const signer = (): X509Certificate => new X509Certificate(this.members.management.cert);
    return (this.loaded ??= readTrustFabric(signedRoot(this.current.document, signer())));
  }

  sign(unsigned: XmlElement): string {
    return `${DECLARATION}${signXml(unsigned, this.members.management)}\n`;
  }

  /** Signs a fabric for a service at this root, and writes it to the mock's folder. */
  issue(root: string): Edition {
    const entities = [this.infrastructure(root), ...this.members.systems.map(entityOf)];
    const validUntil = this.context.clock.now() + VALIDITY;
    const unsigned = trustFabricElement({ name: 'Plumbline mock trust fabric', validUntil, entities }, CONTACT);
    this.edition = { unsigned, document: this.sign(unsigned) };
    this.loaded = undefined;
    writeAtomically(join(this.context.folder, FABRIC_FILE), this.edition.document);
    return this.edition;
  }

  private infrastructure(root: string): Entity {
    // Read anew, because the host replaces this certificate when it listens under another name.
    const certificates = [new X509Certificate(readFileSync(this.members.server.certFile))];
    const services = { login: `${root}/login`, logout: `${root}/logout`, search: `${root}/search` };
    const roles = [{ kind: 'infrastructure', certificates, services }] as const;
    return { entityId: 'https://mise.example/', attributes: {}, roles };
  }
}
