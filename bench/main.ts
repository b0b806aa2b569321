/** `npm run bench -- [ROW...] [--scale F] [--corpus DIR]`: measures each row beside its peer, and prints a table. */
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../formats/errors.js';
import type { Options, Row } from './row.js';

type Measure = (options: Options) => Promise<Row[]>;

const ROWS: Record<string, () => Promise<{ measure: Measure }>> = {
  throughput: () => import('./throughput.js'),
  start: () => import('./start.js'),
  suites: () => import('./suites.js'),
  mise: () => import('./mise.js'),
  snapshot: () => import('./snapshot.js'),
  geocode: () => import('./geocode.js'),
  map: () => import('./map.js'),
  'fan-out': () => import('./fan-out.js'),
  validate: () => import('./validate.js'),
  limits: () => import('./limits.js'),
  soak: () => import('./soak.js'),
  kills: () => import('./kills.js'),
  'killed-runs': () => import('./killed-runs/index.js'),
  prove: () => import('./prove.js'),
  repeat: () => import('./repeat.js'),
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: 'string', default: '1' }, corpus: { type: 'string', default: '../shared/corpus' } },
});
const options = { scale: Number(values.scale), corpus: resolve(values.corpus) };
const unknown = positionals.find((name) => !Object.hasOwn(ROWS, name));
if (unknown !== undefined || !(options.scale > 0)) {
  console.error(`Expected a --scale above 0, and any of these rows: ${Object.keys(ROWS).join(', ')}.`);
  process.exit(2);
}

console.log(`Node.js ${process.versions.node}, ${cpus().length} cores (${cpus()[0]?.model}), scale ${options.scale}\n`);
console.log('| Work | Plumbline | Peer | Target | Met |\n| --- | --- | --- | --- | --- |');
for (const [name, load] of Object.entries(ROWS)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  try {
    for (const { work, ours, peer, target, met } of await (await load()).measure(options)) {
      console.log(`| ${[work, ours, peer, target, met ? 'yes' : '**no**'].join(' | ')} |`);
    }
  } catch (error) {
    // A missed target is a result. A row that could not be measured is not.
    console.error(`${name} could not be measured: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
