import { SpatialInterface } from '../common/nena/si/client.js';
import { Editor } from '../common/nena/si/editor.js';
import type { Survey } from '../common/nena/si/findings.js';
import type { Transaction } from '../common/nena/si/model.js';
import type { Context } from '../harness/index.js';
import { Subscribers } from './subscribers.js';

export interface Fixtures {
  context: Context;
  si: SpatialInterface;
  survey: Survey;
  editor: Editor;
  /** For a transaction that a check makes only if none of the target's own will do. */
  standIns: Editor;
  subscribers: Subscribers;
  /** The whole list, gaps included. The check is untested unless it has this many real transactions. */
  history(atLeast?: number): Promise<Transaction[]>;
}
