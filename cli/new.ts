import { isAbsolute } from 'node:path';
import type { Command } from 'commander';
import { quote } from 'shell-quote';
import { printable } from '../runner/basics.js';
import { examples } from './flags.js';

export function addNew(program: Command): void {
  program
    .command('new')
    .description('write a small suite of your own, with its mock, to build on')
    .argument('<dir>', 'a new folder; its name becomes the id of the suite')
    .addHelpText('after', examples('plumbline new state-addenda', 'plumbline demo ./state-addenda'))
    .action(async (dir: string) => {
      const files = (await import('../runner/own-suites/scaffold.js')).scaffold(dir);
      const path = quote([isAbsolute(dir) || /^\.\.?([\\/]|$)/.test(dir) ? dir : `./${dir}`]);
      const next = [`plumbline demo ${path}`, `plumbline prove ${path}`, `plumbline run ${path} --target URL`];
      const list = (lines: string[]): string => lines.map((line) => `  ${line}`).join('\n');
      console.log(printable(`Wrote:\n${list(files)}\nNext:\n${list(next)}`));
    });
}
