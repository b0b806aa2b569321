/** Finds the two services: in the settings, in a Service Locator record, or at and below the target. */
import { InputError } from '../../formats/errors.js';
import { readUserFile } from '../../formats/files.js';
import { boundedJson } from '../../formats/limits/json.js';
import { firstContact, quietly, type Context, type Query, type Reply } from '../harness/index.js';
import { httpLink } from './links.js';

export type Service = 'WFS' | 'WMS';
export type Endpoints = Record<Service, string>;

/** schemas/config/nena-mds.schema.json describes each. */
interface EndpointOptions {
  wfs?: string;
  wms?: string;
  locator?: string;
}

const MEMBERS = { WFS: 'mdsFeatureInterfaceUri', WMS: 'mdsImageInterfaceUri' };
const HELLO = { WFS: { ACCEPTVERSIONS: '2.0.2,2.0.0' }, WMS: { VERSION: '1.3.0' } };

/** Sends a request in key-value form. Ours replace any parameters of the same name in the URL; the others stay. */
export function ask({ http }: Context, endpoint: string, query: Query): Promise<Reply> {
  const url = new URL(endpoint);
  const ours = new Set(['version', 'acceptversions', ...Object.keys(query).map((name) => name.toLowerCase())]);
  const pairs = url.search.slice(1).split('&');
  url.search = pairs.filter((pair) => pair && !ours.has(pair.replace(/=.*/, '').toLowerCase())).join('&');
  return http.get(url, query);
}

/** The same request as a careless client would write it. */
export function untidy(query: Query): Query {
  const pairs = Object.entries(query).reverse();
  const recased = pairs.map(([name, value], index) => [
    index % 2 ? name.toLowerCase() : name[0] + name.slice(1).toLowerCase(),
    value,
  ]);
  return { plumbline: 'ignore', ...(Object.fromEntries(recased) as Query) };
}

function httpUrl(text: string, what: string, base?: URL): string {
  const url = httpLink(text, base?.href);
  if (!url) throw new InputError(`${what} is not an http:// or https:// URL.`);
  return url;
}

function inRecord(text: string, base?: URL): Partial<Endpoints> | undefined {
  let record: Record<string, unknown> | undefined;
  try {
    [record] = [boundedJson(text.trim()) as typeof record].flat();
  } catch {
    return undefined;
  }
  const found = Object.entries(MEMBERS).flatMap(([service, member]) => {
    const uri = record?.[member];
    return typeof uri === 'string' && uri ? [[service, httpUrl(uri, `The locator record's ${member}`, base)]] : [];
  });
  return found.length > 0 ? (Object.fromEntries(found) as Partial<Endpoints>) : undefined;
}

const fetchRecord = ({ http }: Context, url: string): Promise<Reply> =>
  http.send({ url: new URL(url), headers: { Accept: 'application/json' } });

async function located(context: Context, locator: string): Promise<Partial<Endpoints>> {
  const reply = /^https?:/i.test(locator) ? await fetchRecord(context, httpUrl(locator, 'options.locator')) : undefined;
  if (reply && reply.status !== 200) throw new InputError(`options.locator answered ${reply.status}.`);
  const record = inRecord(reply?.text() ?? readUserFile(locator, 'Service Locator record').toString(), reply?.url);
  if (record) return record;
  throw new InputError(`options.locator is not a JSON record with ${MEMBERS.WFS} or ${MEMBERS.WMS}.`);
}

/** The harness ends the target with a slash, which the user may not have meant. */
function targetForms({ target }: Context): string[] {
  const bare = new URL(target.url);
  bare.pathname = bare.pathname.replace(/\/$/, '');
  return [...new Set([target.url, bare.href])];
}

async function recordAtTarget(context: Context): Promise<Partial<Endpoints>> {
  for (const url of targetForms(context)) {
    const reply = await quietly(() => fetchRecord(context, url));
    const record = reply?.status === 200 ? inRecord(reply.text(), reply.url) : undefined;
    if (record || !reply) return record ?? {};
  }
  return {};
}

const hello = (context: Context, url: string, service: Service): Promise<Reply> =>
  ask(context, url, { SERVICE: service, REQUEST: 'GetCapabilities', ...HELLO[service] });

/** The first URL that gives capabilities; else the first that at least refuses in the service's own form. */
async function search(context: Context, service: Service): Promise<string> {
  const candidates = [...targetForms(context), context.http.resolve(service.toLowerCase()).href];
  const ownRefusal = service === 'WFS' ? 'ExceptionReport' : 'ServiceExceptionReport';
  let refusing: string | undefined;
  let answering: string | undefined;
  for (const url of candidates) {
    const reply = await quietly(() => hello(context, url, service));
    if (!reply) break;
    const root = (await quietly(() => reply.xml()))?.localName;
    if (reply.status === 200 && root === `${service}_Capabilities`) return url;
    if (root === ownRefusal) refusing = url;
    if (reply.status !== 404) answering = url;
  }
  return refusing ?? answering ?? context.target.url;
}

export async function findEndpoints(context: Context): Promise<Endpoints> {
  const { wfs, wms, locator }: EndpointOptions = context.target.options;
  const given = { WFS: wfs && httpUrl(wfs, 'options.wfs'), WMS: wms && httpUrl(wms, 'options.wms') };
  const record = wfs && wms ? {} : await (locator ? located(context, locator) : recordAtTarget(context));
  const find = async (service: Service): Promise<string> =>
    given[service] || record[service] || search(context, service);
  const [WFS, WMS] = await Promise.all([find('WFS'), find('WMS')]);
  await firstContact(context, [() => hello(context, WFS, 'WFS'), () => hello(context, WMS, 'WMS')]);
  return { WFS, WMS };
}
