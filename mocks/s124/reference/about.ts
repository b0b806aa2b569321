/** What the service says of itself: status, capabilities and description. */
import { PropertyType, textProperty, type Property } from '../../../formats/s124/message.js';
import { EDITIONS } from '../../../formats/s124/model.js';
import { SECOND } from '../../../formats/time.js';
import type { MockContext } from '../../host/definition.js';
import { problem } from '../../host/responses.js';
import type { Messages } from './messages.js';
import type { Call } from './model.js';
import type { Sessions } from './sessions.js';

const DESCRIPTION =
  'A test service for S-124 navigational warnings. Not for navigation. ' +
  'POST to list/ and warning/ to find and get warnings. To follow them, GET session/, POST to subscribe/, ' +
  'poll downstream/ and acknowledge each delivery at pack/. Each message to subscribe/ is acknowledged at cack/.';

const count = (key: string, value: number): Property => ({ type: PropertyType.Int, key, value: String(value) });

export class About {
  constructor(
    private readonly context: MockContext,
    private readonly messages: Messages,
    private readonly sessions: Sessions,
  ) {}

  root(_call: Call): Response {
    return problem(200, 'The S-124 service is running.');
  }

  capabilities(call: Call): Response {
    return this.messages.dispatch(call, {
      getCapabilities: (request) => this.messages.reply(request, { properties: this.serviceMetadata() }),
    });
  }

  serviceMetadata(): Property[] {
    return [
      textProperty('datasetCharacterSet', 'utf-8'),
      textProperty('referenceSystem', 'epsg:4326'),
      textProperty('interfaces', 'session;warning;list;subscribe;downstream;cack;pack;capabilities;description'),
      textProperty('payloadFormat', 'S-124 GML'),
      textProperty('payloadVersions', Object.values(EDITIONS).join(';')),
      count('sessionTimeoutSeconds', this.sessions.sessionTimeoutMs() / SECOND),
      count('maxSubscriptions', this.context.limits.subscriptionsPerSession),
      count('maxQueuedMessages', this.context.limits.queueLength),
    ];
  }

  description(_call: Call): Response {
    return this.messages.respondWith(
      this.messages.compose({ operation: 'getDescription', properties: [textProperty('Description', DESCRIPTION)] }),
    );
  }
}
