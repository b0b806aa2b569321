import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../formats/errors.js';
import { writeAtomically } from '../../formats/files.js';
import { LOOPBACK_NAMES } from './certificates.js';
import { controlApi } from './control.js';
import type { MockDefinition } from './definition.js';
import { hookOf } from './hook.js';
import { MockInstance, type InstanceOptions } from './instance.js';
import { listen, reachableHost, type Listener, type ListenOptions } from './sockets.js';

export interface ServerOptions extends InstanceOptions {
  host?: string;
  /** Any free port when absent. */
  port?: number;
  controlPort?: number;
  sipPort?: number;
}

export interface RunningMock {
  /** The service root, where the mock listens. */
  url: string;
  /** The root that its links and its configuration name. It is `url` unless the option `publicUrl` is given. */
  publicUrl: string;
  /** Where to subscribe, if the mock speaks SIP. */
  sipUri?: string;
  /** The certificate to trust, unless the mock serves plain HTTP. */
  caFile?: string;
  /** A configuration file with an entry for each suite that the mock serves. */
  configFile: string;
  control: { url: string; token: string };
  instance: MockInstance;
  close(): Promise<void>;
}

export async function tlsFor(instance: MockInstance, host: string): Promise<ListenOptions['tls']> {
  const { certificates } = instance.context;
  if (!certificates) return undefined;
  // A proxy may pass TLS through, or check the certificate against the public name.
  const publicHost = instance.publicRoot ? [new URL(instance.publicRoot.origin).hostname.replace(/[[\]]/g, '')] : [];
  const hosts = [...new Set([...LOOPBACK_NAMES, reachableHost(host), ...publicHost])];
  const { cert, key } = await certificates.issue('server', { commonName: 'localhost', hosts });
  const { asksForClientCertificate: asks = false } = instance.definition;
  const requestCert = typeof asks === 'boolean' ? asks : asks(instance.context.profile);
  return { cert, key, ca: certificates.authority.cert, requestCert };
}

function writeJson(path: string, value: object): void {
  writeAtomically(path, `${JSON.stringify(value, null, 2)}\n`, 0o600);
}

function describe({ publicUrl: url, caFile, configFile, control, instance }: RunningMock): void {
  const controlFile = join(instance.context.folder, 'control.json');
  const hook = hookOf(controlFile);
  const entries = Object.entries(instance.targets(url)).map(([suite, entry]) => {
    const tls = caFile && { ca: caFile, ...(entry.tls as object | undefined) };
    return [suite, { url, ...entry, tls, hook, hookRewindsClock: true }] as const;
  });
  writeJson(controlFile, { format: 1, ...control });
  writeJson(configFile, { format: 1, targets: Object.fromEntries(entries) });
}

/** Serves a mock and its control API. `target.json` appears in the mock's folder once both listen. */
export async function serveMock(definition: MockDefinition, options: ServerOptions = {}): Promise<RunningMock> {
  const { host = '127.0.0.1', port = 0, controlPort = 0, sipPort } = options;
  const instance = await MockInstance.open(definition, options);
  const { folder, certificates } = instance.context;
  const { listenPath, publicRoot } = instance;
  const configFile = join(folder, 'target.json');
  const listeners: Listener[] = [];
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closed ??= Promise.all(listeners.map((listener) => listener.close())).then(() => instance.close()));

  try {
    rmSync(configFile, { force: true });
    const tls = await tlsFor(instance, host);
    const serve = instance.network.around((request, connection) => instance.fetch(request, connection));
    const service = await listen(serve, { host, port, tls });
    listeners.push(service);
    const sip = await instance.listenForSip({ host, port: sipPort ?? 0, tls });
    if (sip) listeners.push(sip);
    else if (sipPort !== undefined) throw new InputError(`The ${definition.name} mock has no SIP port to set.`);
    const token = randomBytes(24).toString('hex');
    const api = controlApi(instance, token);
    const control = await listen((request) => api.fetch(request), { host: '127.0.0.1', port: controlPort });
    listeners.push(control);
    const url = `${service.origin}${listenPath}`;
    const running: RunningMock = {
      url,
      publicUrl: publicRoot ? `${publicRoot.origin}${publicRoot.path}` : url,
      sipUri: sip?.origin,
      caFile: certificates?.authority.certFile,
      configFile,
      control: { url: control.origin, token },
      instance,
      close,
    };
    describe(running);
    return running;
  } catch (error) {
    await close();
    throw error;
  }
}
