import { Option, type Command } from 'commander';
import { InputError, plural, printable, withoutLogCommands, XSD_ENGINES } from '../runner/basics.js';
import type { FileReport, ValidateOptions, Validation } from '../runner/index.js';
import { examples, wholeNumber } from './flags.js';
import { hideProgress, paint, printJson, showProgress } from './terminal.js';

type Flags = Omit<ValidateOptions, 'paths'> & {
  xsdEngine?: ValidateOptions['engine'];
  json?: boolean;
  sarif?: string;
  junit?: string;
};

const LONG_RUN = 100;

function judgedBy({ schema: { source, name } }: FileReport): string {
  return { official: `judged by ${name}`, own: `judged only by our own schema (${name})`, none: 'no schema' }[source];
}

function linesFor(file: FileReport): string[] {
  const { path, line: start, place, kind, valid, findings } = file;
  const at = (line = 0): string => printable(place ? `${path} (${place})` : line > 0 ? `${path}:${line}` : path);
  const details = findings.flatMap(({ rule, level, line, message, excerpt, hint }) => [
    `${paint('bold', at(line))}: ${paint(level === 'error' ? 'red' : 'yellow', level)}: ${printable(message)} [${rule}]`,
    ...(excerpt ? [`${String(line).padStart(7)} | ${printable(excerpt)}`] : []),
    ...(hint ? [`        = hint: ${printable(hint)}`] : []),
  ]);
  if (kind === 'unknown') return details;
  return [
    ...details,
    `${at(start)}: ${valid ? paint('green', 'valid') : paint('red', 'invalid')} ${kind}, ${printable(judgedBy(file))}`,
  ];
}

function printText({ files }: Validation, noun: string): void {
  const count = (level: string): string =>
    plural(files.flatMap(({ findings }) => findings).filter((each) => each.level === level).length, level);
  const invalid = files.filter(({ valid }) => !valid).length;
  const total = `${plural(files.length, noun)}, ${invalid} invalid: ${count('error')}, ${count('warning')}`;
  console.log([...files.flatMap(linesFor), '', total].join('\n'));
}

async function validateFiles(paths: string[], { xsdEngine, json, sarif, junit, ...options }: Flags): Promise<void> {
  if (paths.length === 0 && process.stdin.isTTY) throw new InputError('Name a file or folder, or pipe a document in.');
  const printed = [json, sarif === '-', junit === '-'].filter(Boolean).length;
  if (printed > 1) throw new InputError('Only one of --json, --sarif - and --junit - can have standard output.');
  const { validate } = await import('../runner/validate/index.js');
  const onProgress = (done: number, total: number): void =>
    void (total >= LONG_RUN && printed === 0 && showProgress(done, total));

  const validation = await validate({
    ...options,
    paths: paths.length > 0 ? paths : ['-'],
    engine: xsdEngine,
    onProgress,
  });

  if (json) printJson(validation);
  if (printed === 0) {
    hideProgress();
    printText(validation, options.examples ? 'example' : 'file');
  }
  const reports = await import('../runner/validate/reports.js');
  for (const [path, write, escape] of [
    [sarif, reports.sarif, undefined],
    [junit, reports.junit, (character: string): string => `&#${character.charCodeAt(0)};`],
  ] as const) {
    if (path === '-') process.stdout.write(withoutLogCommands(write(validation), escape));
    else if (path) reports.save(path, write(validation));
  }
  process.exitCode = validation.files.every(({ valid }) => valid) ? 0 : 1;
}

export function addValidate(program: Command): void {
  program
    .command('validate')
    .description('judge payload files, or the examples inside a specification')
    .argument('[path...]', 'files and folders; "-" or none for standard input')
    .option('--schemas <dir>', 'a folder of official XSDs, found by namespace')
    .addOption(new Option('--xsd-engine <name>', 'libxmljs2 gives a second opinion').choices(XSD_ENGINES))
    .option('--examples', 'each path is a specification (HTML, Markdown, text or .docx): judge its examples')
    .option('--json', 'print the findings as JSON')
    .option('--sarif <file>', 'also write SARIF; "-" prints it instead')
    .option('--junit <file>', 'also write JUnit XML; "-" prints it instead')
    .option('--max-bytes <n>', 'the largest text file to read (default: 256 MiB)', wholeNumber(1, 2 ** 31 - 1))
    .option('--max-nodes <n>', 'the most nodes to read in one document (default: 2000000)', wholeNumber(1, 2 ** 31 - 1))
    .addHelpText(
      'after',
      examples(
        'plumbline validate warnings/ --schemas iho-schemas/',
        'plumbline validate --examples draft.docx',
        'plumbline validate snapshot.gpkg --json',
      ),
    )
    .action(validateFiles);
}
