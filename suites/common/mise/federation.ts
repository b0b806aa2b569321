/** What the trust fabric and the settings say about a target that follows the security specification. */
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { InputError, messageOf } from '../../../formats/errors.js';
import { readUserFile } from '../../../formats/files.js';
import { readTrustFabric, type Entity, type TrustFabric } from '../../../formats/mise/trust-fabric.js';
import type { Signer } from '../../../formats/saml/signature.js';
import { parseXml, XmlSyntaxError } from '../../../formats/xml/index.js';
import { quietly, untested, type Client, type Context, type Identity } from '../../harness/index.js';

/** The `options` for the profile `trust-fabric`. schemas/config/mise.schema.json describes each. */
export interface SecurityOptions {
  trustFabric?: string;
  fabricSigner?: string;
  loginUrl?: string;
  logoutUrl?: string;
  signing?: { cert: string; key: string; passphrase?: string };
  user?: { indicators?: string[]; citizenship?: string };
}

export interface Federation {
  /** Where the fabric is, when it was named or found. */
  source?: URL | string;
  /** Not verified. It is only a guide to what to ask, and never sends anything to another origin. */
  fabric?: TrustFabric;
  login: URL;
  logout: URL;
}

/** Where the implementation guide puts the fabric. */
const WELL_KNOWN = 'miseresources/TrustFabric.xml';
const known = new WeakMap<object, Federation>();

export function securityOptionsOf(context: Context): SecurityOptions {
  return context.target.options;
}

function fabricIn(document: Buffer): TrustFabric | undefined {
  try {
    return readTrustFabric(parseXml(document));
  } catch (error) {
    if (error instanceof InputError || error instanceof XmlSyntaxError) return undefined;
    throw error;
  }
}

async function findFabric(context: Context): Promise<Pick<Federation, 'source' | 'fabric'>> {
  const { http, target } = context;
  const named = securityOptionsOf(context).trustFabric;
  if (named !== undefined && !/^https?:\/\//.test(named)) {
    return { source: named, fabric: fabricIn(readUserFile(named, 'trust fabric')) };
  }
  if (named !== undefined && !URL.canParse(named)) throw new InputError(`options.trustFabric is not a URL: ${named}`);
  const places = named ? [named] : [WELL_KNOWN, `/${WELL_KNOWN}`].map((path) => new URL(path, target.url).href);
  for (const place of new Set(places)) {
    const reply = await quietly(() => http.get(new URL(place)));
    const found = reply?.status === 200 && reply.text().includes('EntitiesDescriptor');
    const readable = found && (await quietly(() => reply.xml())) !== undefined;
    if (found || named) return { source: new URL(place), fabric: readable ? fabricIn(reply.body) : undefined };
  }
  return {};
}

function serviceUrl(context: Context, name: 'login' | 'logout', fabric: TrustFabric | undefined): URL {
  const root = context.target.url;
  const setting = securityOptionsOf(context)[`${name}Url`];
  if (setting !== undefined) {
    const url = URL.parse(setting, root);
    if (url && context.http.isTarget(url)) return url;
    throw new InputError(`options.${name}Url must be on the target's origin, since no other gets credentials.`);
  }
  const listed = fabric?.entities.flatMap(({ roles }) => roles).find(({ services }) => services?.[name]);
  const { pathname, search } = URL.parse(listed?.services?.[name] ?? name, root) ?? new URL(name, root);
  // The fabric may know the same server by another name, so only the path is taken from it.
  return Object.assign(new URL(root), { pathname, search });
}

/** Looks once for each target. */
export async function federationOf(context: Context): Promise<Federation> {
  let federation = known.get(context.target);
  if (!federation) {
    const { source, fabric } = await findFabric(context);
    const [login, logout] = [serviceUrl(context, 'login', fabric), serviceUrl(context, 'logout', fabric)];
    known.set(context.target, (federation = { source, fabric, login, logout }));
  }
  return federation;
}

export function certificateAt(path: string): X509Certificate {
  const pem = readUserFile(path, 'certificate');
  try {
    return new X509Certificate(pem);
  } catch {
    throw new InputError(`${path} holds no certificate.`);
  }
}

/** A system's entry in the fabric, by its certificate or else by its entity id. */
export function entityOf({ fabric }: Federation, { tls, entityId }: Identity): Entity | undefined {
  const certificate = fabric && tls?.cert !== undefined && certificateAt(tls.cert);
  const entities = fabric?.entities ?? [];
  const listing = entities.filter(({ roles }) =>
    roles
      .flatMap((role) => role.certificates)
      .some((listed) => certificate && listed.fingerprint256 === certificate.fingerprint256),
  );
  const isNamed = (entity: Entity): boolean => entity.entityId === entityId;
  return listing.find(isNamed) ?? listing[0] ?? entities.find(isNamed);
}

export function isMain({ target }: Context, { identity: { tls } }: Client): boolean {
  return tls?.cert === target.tls?.cert && tls?.pfx === target.tls?.pfx;
}

/** What signs this system's assertions. */
export function signerOf(context: Context, system: Client): Signer {
  const own = isMain(context, system) ? securityOptionsOf(context).signing : undefined;
  const { cert, key = cert, passphrase } = own ?? system.identity.tls ?? {};
  if (cert === undefined || key === undefined) {
    untested("needs a PEM key to sign assertions with: set --cert and --key, options.signing, or the account's tls");
  }
  const pem = readUserFile(key, 'signing key');
  const certificate = certificateAt(cert);
  try {
    const opened = createPrivateKey({ key: pem, passphrase });
    if (!certificate.checkPrivateKey(opened)) throw new Error(`it is not the key of ${cert}`);
    return { cert: certificate.toString(), key: opened.export({ type: 'pkcs8', format: 'pem' }).toString() };
  } catch (error) {
    throw new InputError(`Cannot sign with ${key}: ${messageOf(error)}.`);
  }
}
