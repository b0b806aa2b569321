import { expect, test } from 'vitest';
import { Parts, together } from '../../mocks/host/parts.js';

class Prices {
  net() {
    return 10;
  }
}

class Bill {
  constructor(prices) {
    this.prices = prices;
  }

  total() {
    return this.prices.net() + this.tax();
  }

  tax() {
    return 1;
  }
}

function assembled() {
  const parts = new Parts();
  const bill = parts.add(new Bill(parts.add(new Prices())));
  return {
    parts,
    bill,
    change: (...alters) => parts.change(alters.map((alter) => ({ classes: [Prices, Bill], alter }))),
  };
}

const doubled = (reference) => ({ net: () => 2 * reference.net() });

test('a change reaches every caller of a part, builds on those before it, and is undone by the next switch', () => {
  const { bill, change } = assembled();

  change(
    doubled,
    together(doubled, () => ({ tax: () => 5 })),
  );
  expect(bill.total()).toBe(45);

  change();
  expect(bill.total()).toBe(11);
});

test('live holds a part that a later change replaces', () => {
  const { bill, change } = assembled();

  change((_, live) => ({ tax: () => live.net() / 10 }), doubled);

  expect(bill.total()).toBe(22);
});

test('two classes with a method of one name cannot be changed together', () => {
  const { parts, change } = assembled();
  parts.add(new (class Offers extends Prices {})());

  expect(() => change(doubled)).toThrow('Prices and Offers both have a method net');
});
