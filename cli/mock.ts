import type { Command } from 'commander';
import { InputError, mockNames, plural, printable } from '../runner/basics.js';
import type { RunningMock, ServerOptions } from '../runner/index.js';
import { examples, repeated, wholeNumber } from './flags.js';
import { onInterrupt } from './terminal.js';

type Flags = ServerOptions & { fault?: string[]; dialect?: string[]; notifyHost?: string[] };

function announce({ url, caFile, configFile, control, instance }: RunningMock, loading: boolean): void {
  const { faults, dialects } = instance.variants;
  const rows = {
    Loaded: loading && plural(instance.loaded.loaded, 'item'),
    Faults: faults.join(', '),
    Dialects: dialects.join(', '),
    CA: caFile,
    Config: `${configFile} (with the credentials)`,
    Control: `${control.url} (its token is in control.json, beside the configuration)`,
    'Try it': `plumbline run ${Object.keys(instance.targets()).join(' ')} --config ${configFile}`,
  };
  const lines = Object.entries(rows).flatMap(([name, value]) => (value ? [`  ${name.padEnd(9)}${value}`] : []));
  console.log([`${instance.definition.title} is listening on ${url}`, ...lines].join('\n'));
}

export function addMock(program: Command): void {
  program
    .command('mock')
    .description('serve a reference implementation')
    .argument('<name>', mockNames.join(', '))
    .option('--port <n>', 'the port (default: any free one)', wholeNumber(0, 65535))
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--base-path <path>', 'a path prefix for the service root')
    .option('--http', 'serve without TLS')
    .option('--data <dir>', 'keep data and certificates in this folder')
    .option('--load <path>', 'load a file or folder instead of the samples; repeatable', repeated)
    .option('--profile <name>', 'the edition or reading of the specification')
    .option('--fault <id>', 'break one requirement; repeatable', repeated)
    .option('--dialect <id>', 'take another lawful reading; repeatable', repeated)
    .option('--schemas <dir>', 'validate against the official schemas in this folder')
    .option('--notify-host <host>', 'let nena notify this host as well as loopback; repeatable', repeated)
    .option('--control-port <n>', "the control API's port, on loopback (default: any free one)", wholeNumber(0, 65535))
    .option('--max-body-bytes <n>', 'the largest request body (default: 16 MiB)', wholeNumber(1, 2 ** 31 - 1))
    .option('--journal-length <n>', 'how many requests the journal keeps (default: 1000)', wholeNumber(0, 1_000_000))
    .addHelpText(
      'after',
      examples(
        'plumbline mock mise --port 8443 --data mock-data',
        'plumbline mock mise --http --fault delete-absent-is-404',
      ),
    )
    .action(async (name: string, { fault, dialect, notifyHost, ...options }: Flags) => {
      const { startMock } = await import('../runner/mock.js');
      const mock = await startMock(name, { ...options, faults: fault, dialects: dialect, notifyHosts: notifyHost });
      const { loaded, refused, notes = [] } = mock.instance.loaded;
      for (const line of [...refused, ...notes]) console.error(printable(line));
      if (refused.length > 0 && loaded === 0) {
        await mock.close();
        throw new InputError('Nothing could be loaded, so the mock did not start.');
      }
      onInterrupt(() => void mock.close());
      announce(mock, options.load !== undefined);
    });
}
