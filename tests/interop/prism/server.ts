import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../../schemas/index.js';
import { start } from '../../support/cli.js';
import { readText, tempFolder } from '../../support/folders.js';

const HOME = join(packageRoot, 'tests/interop/prism');
const PRISM = join(HOME, 'node_modules/.bin/prism');

async function install() {
  if (existsSync(PRISM)) return;
  const { code, stderr } = await start('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: HOME })
    .ended;
  if (code !== 0) throw new Error(`Prism could not be installed: ${stderr}`);
}

/** The OpenAPI text inside the draft. One summary runs on to a line that is not indented, which no parser takes. */
function mendedDocument(draft: string) {
  const [text] = /^openapi: 3[^]*?^tags:\n(?:[- ] .*\n?)+/m.exec(draft) ?? [];
  if (!text) throw new Error('The draft has no OpenAPI text.');
  return text.replace(/^( {6}summary: .*)\n (?=\S)/gm, '$1 ');
}

/** Gives members of the schemas the values that Prism then answers with. */
function withExamples(document: string, examples: Record<string, string | number>) {
  return Object.entries(examples).reduce(
    (text, [member, value]) =>
      text.replaceAll(`\n        ${member}:\n`, `$&          example: ${JSON.stringify(value)}\n`),
    document,
  );
}

/** Prism on loopback, serving the draft's own OpenAPI text. It serves the paths without their servers' prefix. */
export async function prismServingTheDraft(corpus: string, { examples = {}, flags = [] as string[] } = {}) {
  await install();
  const folder = tempFolder();
  const document = join(folder, 'spatial-interface.yaml');
  const draft = readText(corpus, '../specs/nena-i3-spatial-interface.txt');
  writeFileSync(document, withExamples(mendedDocument(draft), examples));
  copyFileSync(join(corpus, 'nena/openapi/i3-common.yaml'), join(folder, 'i3-common.yaml'));

  const prism = start(process.execPath, [PRISM, 'mock', '--host', '127.0.0.1', '--port', '0', ...flags, document]);
  let log = '';
  prism.child.stdout.on('data', (text) => (log += text));
  await prism.printed('Prism is listening on');
  return /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)![1]!;
}
