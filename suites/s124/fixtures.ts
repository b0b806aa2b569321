import { Consumer } from '../common/s124/consumer.js';
import { Service } from '../common/s124/service.js';
import { Warnings } from '../common/s124/warnings.js';
import type { Context } from '../harness/index.js';
import { Finder, type Operation } from './finder.js';
import type { Facts } from './probe.js';
import { Register } from './register.js';
import { Specimens } from './specimens.js';
import type { Timeout } from './timeout.js';

export interface Fixtures {
  context: Context;
  /** A caller with no session. */
  service: Service;
  finders: Record<Operation, Finder>;
  specimens: Specimens;
  warnings: Warnings;
  register: Register;
  sessionTimeout: Timeout | undefined;
  description: Facts['description'];
  /** A consumer that has no session yet. */
  newcomer(): Consumer;
  consumer(): Promise<Consumer>;
  /** The second account where there is one; otherwise another session. */
  otherConsumer(): Promise<Consumer>;
  /** A consumer that has subscribed to everything, for a check that is about to issue warnings. */
  subscriber(): Promise<Consumer>;
}
