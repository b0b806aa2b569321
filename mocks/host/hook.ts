import { join } from 'node:path';
import { packageRoot } from '../../schemas/index.js';

const COMMAND = join(packageRoot, 'dist/mocks/host/hook-command.js');

/** The words of a running mock's hook. */
export function hookOf(controlFile: string): string[] {
  return [process.execPath, COMMAND, controlFile];
}

/** The control file, when a hook is exactly a mock's own. */
export function controlFileOf(hook: readonly string[] = []): string | undefined {
  return hook.length === 3 && hook[1] === COMMAND ? hook[2] : undefined;
}
