import { InvalidArgumentError } from 'commander';
import { parse } from 'shell-quote';
import { InputError } from '../runner/basics.js';

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** A repeated `--profile` combines the names. */
export function combined(value: string, earlier?: string): string {
  return earlier ? `${earlier}+${value}` : value;
}

export function wholeNumber(least: number, most: number): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

/** Seconds on the command line, milliseconds inside. */
export function seconds(value: string): number {
  const ms = Math.round(Number(value) * 1000);
  if (ms >= 1 && ms <= 86_400_000) return ms;
  throw new InvalidArgumentError('Expected a number of seconds, such as 10 or 0.5.');
}

export function perSecond(value: string): number {
  if (/^\d*\.?\d+$/.test(value) && Number(value) >= 0.01) return Number(value);
  throw new InvalidArgumentError('Expected a number of requests a second, such as 10 or 0.5.');
}

/** The message leaves the value out, because it may be a credential. */
export function headersOf(lines: readonly string[] = []): Record<string, string> {
  const entries = lines.map((line) => {
    const [, name, value] = /^\s*([^\s:]+)\s*:(.*)$/s.exec(line) ?? [];
    if (name === undefined || value === undefined)
      throw new InputError("Each --header must have the form 'Name: value'.");
    return [name, value.trim()] as const;
  });
  return Object.fromEntries(entries);
}

/** Splits a command into words by its quotes. Nothing is expanded, because no shell will run it. */
export function commandWords(command: string): string[] {
  const words = parse(command, (name) => `$${name}`).map((word) => {
    if (typeof word === 'string') return word;
    if ('op' in word && word.op === 'glob') return word.pattern;
    // The parser's own kind of error would quote the command, with any secret in it.
    throw new InputError('The hook runs without a shell, so put pipes and redirections in a script.');
  });
  if (words.length === 0) throw new InvalidArgumentError('Expected a command.');
  return words;
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export function shardOf(value: string): { index: number; total: number } {
  const [index = 0, total = 0] = /^\d{1,4}\/\d{1,4}$/.test(value) ? value.split('/').map(Number) : [];
  if (index >= 1 && index <= total) return { index, total };
  throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/3.');
}
