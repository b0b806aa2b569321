/** Which WFS operation a request means, under which version, and how a refusal is reported. */
import { standardLayer } from '../../../../../formats/nena/layers.js';
import { featureSchema } from './schema.js';
import { OWS } from '../../../../../formats/ows/namespaces.js';
import type { XmlElement } from '../../../../../formats/xml/element.js';
import { declare, element, leaf } from '../../../../../formats/xml/write.js';
import type { Parts } from '../../../parts.js';
import { invalid, type Kvp, optional, type OwsCall, type OwsRefusal, refuse, required, xmlReply } from '../ows.js';
import { describeStoredQueries, listStoredQueries } from './stored-queries.js';

export interface WfsOperationParts {
  wfsServe(call: OwsCall): Promise<Response>;
  /** The highest first. */
  wfsVersions(): string[];
  /** The version of the capabilities to send. */
  wfsNegotiate(kvp: Kvp): string;
  /** Refuses any other operation unless it names a version that is offered. */
  wfsCheckVersion(kvp: Kvp): void;
  wfsUnknownOperation(name: string): Response;
  /** The default first. */
  wfsFormats(): string[];
  /** The media type of a schema or of features. */
  wfsFormat(kvp: Kvp): string;
  wfsSchema(layers: string[]): XmlElement;
  wfsException(refusal: OwsRefusal): Response;
}

const STATUSES: Record<string, number> = { NotFound: 404, NoApplicableCode: 500 };

/** A `+` that a client did not escape arrives as a space. */
const formatKey = (format: string): string => format.toLowerCase().replace(/[\s+"]/g, '');

export function wfsOperations(live: Parts): WfsOperationParts {
  function describeFeatureType({ kvp }: OwsCall): Response {
    const names = (optional(kvp, 'typeNames') ?? optional(kvp, 'typeName'))?.split(',');
    const layers = names?.flatMap((name) => live.wfsLayersNamed(name)) ?? live.wfsLayers();
    return xmlReply(live.wfsSchema([...new Set(layers)]), live.wfsFormat(kvp));
  }

  const operations = new Map<string, (call: OwsCall) => Response | Promise<Response>>([
    ['describefeaturetype', describeFeatureType],
    ['getfeature', (call) => live.wfsGetFeature(call)],
    ['liststoredqueries', () => xmlReply(listStoredQueries(live))],
    ['describestoredqueries', ({ kvp }) => xmlReply(describeStoredQueries(live, kvp))],
  ]);

  return {
    async wfsServe(call) {
      const { kvp, endpoint } = call;
      const service = required(kvp, 'service');
      if (service.toUpperCase() !== 'WFS') invalid('service', `SERVICE must be WFS, but is "${service}".`);
      const name = required(kvp, 'request');
      if (name.toLowerCase() === 'getcapabilities')
        return xmlReply(live.wfsCapabilities(endpoint, live.wfsNegotiate(kvp)));
      const operation = operations.get(name.toLowerCase());
      if (!operation) return live.wfsUnknownOperation(name);
      live.wfsCheckVersion(kvp);
      return operation(call);
    },

    wfsVersions: () => ['2.0.2', '2.0.0'],

    wfsNegotiate(kvp) {
      const offered = live.wfsVersions();
      // GetCapabilities has no VERSION, but clients that send one expect it to be heeded.
      const accepted = optional(kvp, 'acceptVersions')?.split(',') ?? [kvp.get('VERSION') ?? '', ...offered];
      return (
        accepted.map((version) => version.trim()).find((version) => offered.includes(version)) ??
        refuse('VersionNegotiationFailed', undefined, `The versions on offer are ${offered.join(' and ')}.`)
      );
    },

    wfsCheckVersion(kvp) {
      const [version, offered] = [required(kvp, 'version'), live.wfsVersions()];
      if (!offered.includes(version))
        invalid('version', `VERSION must be ${offered.join(' or ')}, but is "${version}".`);
    },

    wfsUnknownOperation: (name) => refuse('OperationNotSupported', name, `This WFS has no operation "${name}".`),

    wfsFormats: () => ['application/gml+xml; version=3.2', 'text/xml; subtype=gml/3.2.1', 'text/xml; subtype=gml/3.2'],

    wfsFormat(kvp) {
      const offered = live.wfsFormats();
      const asked = optional(kvp, 'outputFormat') ?? offered[0] ?? '';
      return (
        offered.find((format) => formatKey(format) === formatKey(asked)) ??
        invalid('outputFormat', `There is no output format "${asked}". Choose from: ${offered.join(', ')}.`)
      );
    },

    wfsSchema: (layers) =>
      featureSchema(layers.map((layer) => ({ ...standardLayer(layer), name: live.mdsLayerName(layer) }))),

    wfsException({ code, locator, message }) {
      const exception = element('ows:Exception', { exceptionCode: code, locator }, leaf('ows:ExceptionText', message));
      const report = element(
        'ows:ExceptionReport',
        { ...declare({ ows: OWS }), version: live.wfsVersions()[0] },
        exception,
      );
      return xmlReply(report, undefined, STATUSES[code] ?? 400);
    },
  };
}
