/** What the service says of itself: status, capabilities and description. */
import { PropertyType, textProperty, type Property } from '../../../formats/s124/message.js';
import { EDITIONS } from '../../../formats/s124/model.js';
import { SECOND } from '../../../formats/time.js';
import type { MockContext } from '../../host/definition.js';
import { problem } from '../../host/responses.js';
import { dispatch } from './messages.js';
import type { Call } from './model.js';
import type { Parts } from '../parts.js';

export interface AboutParts {
  root(call: Call): Response;
  capabilities(call: Call): Response;
  serviceMetadata(): Property[];
  description(call: Call): Response;
}

const DESCRIPTION =
  'A test service for S-124 navigational warnings. Not for navigation. ' +
  'POST to list/ and warning/ to find and get warnings. To follow them, GET session/, POST to subscribe/, ' +
  'poll downstream/ and acknowledge each delivery at pack/. Each message to subscribe/ is acknowledged at cack/.';

const count = (key: string, value: number): Property => ({ type: PropertyType.Int, key, value: String(value) });

export function about({ limits }: MockContext, live: Parts): AboutParts {
  return {
    root: () => problem(200, 'The S-124 service is running.'),

    capabilities: (call) =>
      dispatch(live, call, {
        getCapabilities: (request) => live.reply(request, { properties: live.serviceMetadata() }),
      }),

    serviceMetadata: () => [
      textProperty('datasetCharacterSet', 'utf-8'),
      textProperty('referenceSystem', 'epsg:4326'),
      textProperty('interfaces', 'session;warning;list;subscribe;downstream;cack;pack;capabilities;description'),
      textProperty('payloadFormat', 'S-124 GML'),
      textProperty('payloadVersions', Object.values(EDITIONS).join(';')),
      count('sessionTimeoutSeconds', live.sessionTimeoutMs() / SECOND),
      count('maxSubscriptions', limits.subscriptionsPerSession),
      count('maxQueuedMessages', limits.queueLength),
    ],

    description: () =>
      live.respondWith(
        live.compose({ operation: 'getDescription', properties: [textProperty('Description', DESCRIPTION)] }),
      ),
  };
}
