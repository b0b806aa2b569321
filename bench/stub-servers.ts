/** Prism and WireMock, on loopback. They are large, so they are installed only when a row needs them. */
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../schemas/index.js';
import { run, type Server, type Workspace } from './processes.js';

export type StubServer = Server & { url: string };

const HOME = join(packageRoot, 'bench/peers');
const PRISM = join(HOME, 'node_modules/.bin/prism');
const JARS = join(HOME, 'node_modules/wiremock/build');

export async function installStubServers(): Promise<void> {
  if (existsSync(PRISM) && existsSync(JARS)) return;
  await run('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--no-package-lock'], HOME);
}

const onLoopback = (server: Server): StubServer => ({ ...server, url: `http://127.0.0.1:${server.announced[1]}` });

export async function startPrism(workspace: Workspace, document: string): Promise<StubServer> {
  const args = [PRISM, 'mock', '--host', '127.0.0.1', '--port', '0', document];
  return onLoopback(await workspace.serve(process.execPath, args, /listening on http:\S+:(\d+)\D/));
}

/** One fixed stub, with no journal and no log. The jar is run directly, so npm's wrapper is not counted against it. */
export async function startWireMock(workspace: Workspace, url: string, body: string): Promise<StubServer> {
  const root = workspace.folder();
  const response = { status: 200, headers: { 'Content-Type': 'application/json' }, body };
  mkdirSync(join(root, 'mappings'));
  writeFileSync(join(root, 'mappings/stub.json'), JSON.stringify({ request: { method: 'GET', url }, response }));
  const jar = join(JARS, readdirSync(JARS).find((name) => name.endsWith('.jar')) ?? 'wiremock.jar');
  const quiet = ['--no-request-journal', '--disable-request-logging', '--disable-banner'];
  const args = ['-jar', jar, '--bind-address', '127.0.0.1', '--port', '0', '--root-dir', root, ...quiet];
  return onLoopback(await workspace.serve('java', args, /^port: +(\d+)\s/m));
}
