// `node held-hook.mjs FOLDER HELD COMMAND...`: a hook that hands over to COMMAND. The calls whose numbers are in HELD
// first start a child, write FOLDER/held-N, and wait for FOLDER/go-N.
import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { setTimeout as pause } from 'node:timers/promises';

const [folder, held, command, ...words] = process.argv.slice(2);
appendFileSync(join(folder, 'calls'), '.');
const call = String(readFileSync(join(folder, 'calls')).length);
if (held.split(',').includes(call)) {
  const child = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 600_000)'], { stdio: 'ignore' });
  const draft = join(folder, `draft-${call}`);
  writeFileSync(draft, JSON.stringify({ pids: [process.pid, child.pid], env: process.env }));
  renameSync(draft, join(folder, `held-${call}`));
  while (existsSync(folder) && !existsSync(join(folder, `go-${call}`))) await pause(20);
  child.kill();
}
execFileSync(command, words);
appendFileSync(join(folder, 'finished'), '.');
