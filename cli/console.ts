import { format } from 'node:util';
import { printable, withoutSecretsInUrls } from '../runner/basics.js';

// eslint-disable-next-line no-control-regex -- These are the colours that `paint` writes.
const COLOUR = /(\x1b\[\d+m)/;

/** Passes all that the commands print through `printable`, so that no foreign text can steer a terminal or a CI log. */
export function guardConsole(): void {
  for (const method of ['log', 'error'] as const) {
    const print = console[method].bind(console);
    console[method] = (...values: unknown[]): void => {
      const text = format(...values);
      const parts = process.stdout.isTTY ? text.split(COLOUR) : [text];
      print(parts.map((part, index) => (index % 2 ? part : printable(part))).join(''));
    };
  }
}

/** An error may quote what the user typed: a URL with its login, or a mistyped flag with its value. */
export function printError(message: string): void {
  console.error(withoutSecretsInUrls(message).replace(/(unknown option '[^=\s]*)=.*'/, "$1'"));
}
