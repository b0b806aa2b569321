import { expect, setUp, untested, type Context } from '../harness/index.js';
import { unknown } from '../common/nena/known.js';
import { onSameStreet } from './given.js';
import { expectAddress, expectHeld, labelOf, numberOf } from './judge.js';
import { wordsOf, type Msag } from './msag.js';
import { optionsOf, type NumberException } from './settings.js';
import { check } from './suite.js';

const MOST_TRIED = 10;

function exceptionsOf(context: Context): NumberException[] {
  const { exceptions = [] } = optionsOf(context);
  if (exceptions.length === 0) untested('needs a street-number exception: set options.exceptions');
  return exceptions.slice(0, MOST_TRIED);
}

/** Word by word, since a target may divide `12A` between its number and its suffix. */
function expectException(msag: Msag, { address, number, suffix = '' }: NumberException): void {
  const words = wordsOf(`${number} ${suffix}`);
  for (const word of words) expectHeld(msag, { [`the exception of ${labelOf(address)}`]: word });
  // An exception that only takes a suffix away shows in nothing else.
  if (address.HNS && words.join() === wordsOf(address.HNO ?? '').join()) {
    const written = msag.named(/(house|num).*suf|^hns$/i);
    expect(written, `the number suffix of ${labelOf(address)}`).toBeEmpty();
  }
}

check('exception-gives-the-msag-number', ['exceptions.to-msag'], async ({ context, mcs }) => {
  for (const exception of exceptionsOf(context)) expectException(await mcs.toMsag(exception.address), exception);
});

check('exception-gives-the-civic-number', ['exceptions.to-pidf-lo'], async ({ context, mcs, given }) => {
  for (const exception of exceptionsOf(context)) {
    const msag = await given.msagOf(exception.address);
    await setUp("get an exception's MSAG number", () => expectException(msag, exception));

    expectAddress(await mcs.toCivic(msag.text), exception.address);
  }
});

check('exception-spares-its-neighbours', ['exceptions.only-its-own'], async ({ context, mcs, given }) => {
  const exceptions = exceptionsOf(context);
  const neighbours = given.known.filter(({ civic }) => exceptions.some(({ address }) => onSameStreet(address, civic)));
  if (neighbours.length === 0) unknown("another address on an exception's street");

  for (const { civic, fields } of neighbours.slice(0, MOST_TRIED)) {
    const msag = await mcs.toMsag(civic);
    // A neighbour may have an exception of its own, but not the same one.
    const isBorrowed = exceptions.some(({ number, suffix }) => msag.holds(number) && (!suffix || msag.holds(suffix)));
    if (isBorrowed) expectHeld(msag, numberOf(fields));
  }
});
