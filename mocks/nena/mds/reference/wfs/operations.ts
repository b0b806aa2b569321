/** Which WFS operation a request means, under which version, and how a refusal is reported. */
import { standardLayer } from '../../../../../formats/nena/layers.js';
import { OWS } from '../../../../../formats/ows/namespaces.js';
import type { XmlElement } from '../../../../../formats/xml/element.js';
import { declare, element, leaf } from '../../../../../formats/xml/write.js';
import type { Layers } from '../layers.js';
import { invalid, type Kvp, optional, type OwsCall, type OwsRefusal, refuse, required, xmlReply } from '../ows.js';
import type { WfsCapabilities } from './capabilities.js';
import type { Features } from './features.js';
import type { Queries } from './queries.js';
import { featureSchema } from './schema.js';
import { describeStoredQueries, listStoredQueries } from './stored-queries.js';

const STATUSES: Record<string, number> = { NotFound: 404, NoApplicableCode: 500 };

export class Wfs {
  private readonly operations = new Map<string, (call: OwsCall) => Response>([
    ['describefeaturetype', (call) => this.#describeFeatureType(call)],
    ['getfeature', (call) => this.features.getFeature(call)],
    ['liststoredqueries', () => xmlReply(listStoredQueries(this.#typeNames()))],
    ['describestoredqueries', ({ kvp }) => xmlReply(describeStoredQueries(this.#typeNames(), kvp))],
  ]);

  constructor(
    private readonly layers: Layers,
    private readonly capabilities: WfsCapabilities,
    private readonly queries: Queries,
    private readonly features: Features,
  ) {}

  async serveWfs(call: OwsCall): Promise<Response> {
    const { kvp, endpoint } = call;
    const service = required(kvp, 'service');
    if (service.toUpperCase() !== 'WFS') invalid('service', `SERVICE must be WFS, but is "${service}".`);
    const name = required(kvp, 'request');
    if (name.toLowerCase() === 'getcapabilities')
      return xmlReply(this.capabilities.wfsCapabilities(endpoint, this.negotiateVersion(kvp)));
    const operation = this.operations.get(name.toLowerCase());
    if (!operation) refuse('OperationNotSupported', name, `This WFS has no operation "${name}".`);
    this.checkWfsVersion(kvp);
    return operation(call);
  }

  /** The version of the capabilities to send. */
  negotiateVersion(kvp: Kvp): string {
    const offered = this.capabilities.versions();
    // GetCapabilities has no VERSION, but clients that send one expect it to be heeded.
    const accepted = optional(kvp, 'acceptVersions')?.split(',') ?? [kvp.get('VERSION') ?? '', ...offered];
    return (
      accepted.map((version) => version.trim()).find((version) => offered.includes(version)) ??
      refuse('VersionNegotiationFailed', undefined, `The versions on offer are ${offered.join(' and ')}.`)
    );
  }

  /** Refuses any other operation unless it names a version that is offered. */
  checkWfsVersion(kvp: Kvp): void {
    const [version, offered] = [required(kvp, 'version'), this.capabilities.versions()];
    if (!offered.includes(version)) invalid('version', `VERSION must be ${offered.join(' or ')}, but is "${version}".`);
  }

  schemaOf(layers: string[]): XmlElement {
    return featureSchema(layers.map((layer) => ({ ...standardLayer(layer), name: this.layers.nameOf(layer) })));
  }

  wfsException({ code, locator, message }: OwsRefusal): Response {
    const exception = element('ows:Exception', { exceptionCode: code, locator }, leaf('ows:ExceptionText', message));
    const report = element(
      'ows:ExceptionReport',
      { ...declare({ ows: OWS }), version: this.capabilities.versions()[0] },
      exception,
    );
    return xmlReply(report, undefined, STATUSES[code] ?? 400);
  }

  #typeNames(): string[] {
    return this.capabilities.featureTypes().map((layer) => `nena:${this.layers.nameOf(layer)}`);
  }

  #describeFeatureType({ kvp }: OwsCall): Response {
    const names = (optional(kvp, 'typeNames') ?? optional(kvp, 'typeName'))?.split(',');
    const layers = names?.flatMap((name) => this.queries.featureTypesNamed(name)) ?? this.capabilities.featureTypes();
    return xmlReply(this.schemaOf([...new Set(layers)]), this.queries.outputFormatIn(kvp));
  }
}
