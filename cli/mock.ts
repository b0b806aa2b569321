import { InvalidArgumentError, type Command } from 'commander';
import { InputError, mockNames, plural, printable } from '../runner/basics.js';
import type { RunningMock, ServerOptions } from '../runner/index.js';
import { combined, examples, repeated, wholeNumber } from './flags.js';
import { onInterrupt } from './terminal.js';

type Network = NonNullable<ServerOptions['network']>;
type Flags = ServerOptions &
  Network & { fault?: string[]; dialect?: string[]; notifyHost?: string[]; limit?: Record<string, number> };

const positive = wholeNumber(1, 2 ** 31 - 1);

function limitOf(value: string, earlier: Flags['limit']): Flags['limit'] {
  const [, name, number] = /^([^=]+)=(\d+)$/.exec(value) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Expected NAME=N, such as xmlDepth=50.');
  return { ...earlier, [name]: Number(number) };
}

function burstOf(value: string): Network['burst5xx'] {
  const [, count, every] = /^(\d+)(?:\/(\d+))?$/.exec(value) ?? [];
  if (count === undefined) throw new InvalidArgumentError('Expected COUNT or COUNT/EVERY, such as 3/10.');
  return { count: Number(count), every: every === undefined ? undefined : Number(every) };
}

function announce(mock: RunningMock, loading: boolean): void {
  const { url, publicUrl, sipUri, caFile, configFile, control, instance } = mock;
  const { faults, dialects } = instance.variants;
  const rows = {
    Public: publicUrl !== url && publicUrl,
    SIP: sipUri,
    Loaded: loading && plural(instance.loaded.loaded, 'item'),
    Faults: faults.join(', '),
    Dialects: dialects.join(', '),
    Network: Object.values(instance.network.options).some(Boolean) && JSON.stringify(instance.network.options),
    CA: caFile,
    Config: `${configFile} (with the credentials)`,
    Control: `${control.url} (its token is in control.json, beside the configuration)`,
    // A browser sends no fragment, so the token reaches no log and no Referer.
    Console: `${control.url}/console/#token=${control.token}`,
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
    .option('--sip-port <n>', "the port of nena's SIP events (default: any free one)", wholeNumber(0, 65535))
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--base-path <path>', 'a path prefix for the service root')
    .option('--public-url <url>', 'the service root that links name, for a mock behind a proxy')
    .option('--http', 'serve without TLS')
    .option('--data <dir>', 'keep data and certificates in this folder')
    .option('--load <path>', 'load a file or folder instead of the samples; repeatable', repeated)
    .option('--profile <name>', 'the edition or reading of the specification; repeat it to combine two', combined)
    .option('--fault <id>', 'break one requirement; repeatable', repeated)
    .option('--dialect <id>', 'take another lawful reading; repeatable', repeated)
    .option('--schemas <dir>', 'validate against the official schemas in this folder')
    .option('--notify-host <host>', 'let nena notify this host as well as loopback; repeatable', repeated)
    .option('--control-port <n>', "the control API's port, on loopback (default: any free one)", wholeNumber(0, 65535))
    .option('--limit <name=n>', 'change a limit, such as xmlDepth=50 (see docs/mocks.md); repeatable', limitOf)
    .option('--max-body-bytes <n>', 'the largest request body (default: 16 MiB)', positive)
    .option('--journal-length <n>', 'how many requests the journal keeps (default: 1000)', wholeNumber(0, 1_000_000))
    .option('--delay <ms>', 'hold each request for this long', wholeNumber(0, 2 ** 31 - 1))
    .option('--reset-every <n>', 'reset the connection of every nth request', positive)
    .option('--drip <bytes-per-s>', 'send the body of each answer this slowly', positive)
    .option('--burst-5xx <count[/every]>', 'answer 503 to the first COUNT requests (of each EVERY)', burstOf)
    .addHelpText(
      'after',
      examples(
        'plumbline mock mise --port 8443 --data mock-data',
        'plumbline mock mise --http --fault delete-absent-is-404',
        'plumbline mock s124 --http --delay 200 --burst-5xx 3/10',
      ),
    )
    .action(async (name: string, flags: Flags) => {
      const { fault, dialect, notifyHost, limit, delay, resetEvery, drip, burst5xx, ...options } = flags;
      const { startMock } = await import('../runner/mock.js');
      const mock = await startMock(name, {
        ...options,
        faults: fault,
        dialects: dialect,
        notifyHosts: notifyHost,
        limits: limit,
        network: { delay, resetEvery, drip, burst5xx },
      });
      const { loaded, refused, notes = [] } = mock.instance.loaded;
      for (const line of [...mock.instance.variantNotes, ...refused, ...notes]) console.error(printable(line));
      if (refused.length > 0 && loaded === 0) {
        await mock.close();
        throw new InputError('Nothing could be loaded, so the mock did not start.');
      }
      onInterrupt(() => void mock.close());
      announce(mock, options.load !== undefined);
    });
}
