/** The Publish interface. */
import type { MockContext } from '../../host/definition.js';
import type { Core } from '../core/index.js';
import type { Endpoints } from '../core/routes.js';
import { Publishing } from './reference/publishing.js';
import { Updating } from './reference/updating.js';

/** A record id may hold a line break, which `.` would not match. */
const ONE_RECORD = '/publish/:type/:rest{[\\s\\S]+}';

export function publishEndpoints({ parts }: MockContext, core: Core): Endpoints {
  const publishing = parts.add(new Publishing(core));
  const updating = parts.add(new Updating(core));
  return {
    version: { method: 'GET', paths: ['/publish/version'], handle: (call) => publishing.version(call) },
    publish: {
      method: 'PUT',
      paths: ['/publish/:type', ONE_RECORD],
      handle: (call, caller) => publishing.publish(call, caller),
    },
    delete: { method: 'DELETE', paths: [ONE_RECORD], handle: (call, caller) => publishing.delete(call, caller) },
    update: { method: 'PUT', paths: ['/update/:type'], handle: (call, caller) => updating.update(call, caller) },
  };
}
