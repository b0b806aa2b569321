/** `plumbline/kit`: what a suite of your own, and its mock, are written with. See docs/kit.md. */
export type { Handler } from '../mocks/host/handler.js';
export type { MockContext } from '../mocks/host/definition.js';
export { defineVariants, type Variant } from '../mocks/host/variant.js';
export { together, type Alteration } from '../mocks/host/parts.js';
export { simpleMock, type SimpleMock } from '../mocks/host/simple-mock.js';
export {
  advanceClock,
  anyOf,
  CLOCK,
  defineRemover,
  defineSuite,
  expect,
  fail,
  firstContact,
  inferred,
  may,
  must,
  notApplicable,
  route,
  section,
  setUp,
  should,
  untested,
  withoutCredentials,
  withWrongCredentials,
  type Client,
  type Context,
  type Effect,
  type Reply,
  type Route,
} from '../suites/harness/index.js';
