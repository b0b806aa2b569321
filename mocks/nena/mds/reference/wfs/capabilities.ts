import { STANDARD_LAYERS } from '../../../../../formats/nena/layers.js';
import { FEATURE_NAMESPACES } from '../../../../../formats/nena/wfs-feature.js';
import { CRS84, DEFAULT_CRS } from '../../../../../formats/ows/crs.js';
import { FES, OGC_SCHEMAS, OWS, WFS, XLINK, XSI } from '../../../../../formats/ows/namespaces.js';
import type { XmlElement } from '../../../../../formats/xml/element.js';
import { declare, element, leaf } from '../../../../../formats/xml/write.js';
import type { Limits } from '../../../../host/limits.js';
import type { Layers } from '../layers.js';

export const WFS_SCHEMA_LOCATION = `${WFS} ${OGC_SCHEMAS}/wfs/2.0/wfs.xsd`;

/** Every conformance class must be declared, as met or not. */
const SERVICE_CLASSES = {
  met: 'KVPEncoding XMLEncoding ImplementsResultPaging',
  unmet: `ImplementsBasicWFS ImplementsTransactionalWFS ImplementsLockingWFS SOAPEncoding ImplementsInheritance
    ImplementsRemoteResolve ImplementsStandardJoins ImplementsSpatialJoins ImplementsTemporalJoins
    ImplementsFeatureVersioning ManageStoredQueries PagingIsTransactionSafe`,
};
const FILTER_CLASSES = {
  met: 'ImplementsQuery ImplementsAdHocQuery ImplementsResourceId ImplementsMinSpatialFilter',
  unmet: `ImplementsFunctions ImplementsMinStandardFilter ImplementsStandardFilter ImplementsSpatialFilter
    ImplementsMinTemporalFilter ImplementsTemporalFilter ImplementsVersionNav ImplementsSorting
    ImplementsExtendedOperators ImplementsMinimumXPath ImplementsSchemaElementFunc`,
};

const constraint = (prefix: string, name: string, value: string | number): XmlElement =>
  element(`${prefix}:Constraint`, { name }, element('ows:NoValues'), leaf('ows:DefaultValue', value));

const conformance = (prefix: string, { met, unmet }: typeof SERVICE_CLASSES): XmlElement[] => [
  ...met.split(/\s+/).map((name) => constraint(prefix, name, 'TRUE')),
  ...unmet.split(/\s+/).map((name) => constraint(prefix, name, 'FALSE')),
];

const parameter = (name: string, values: string[]): XmlElement =>
  element(
    'ows:Parameter',
    { name },
    element(
      'ows:AllowedValues',
      {},
      values.map((value) => leaf('ows:Value', value)),
    ),
  );

function filterCapabilities(): XmlElement {
  return element(
    'fes:Filter_Capabilities',
    {},
    element('fes:Conformance', {}, conformance('fes', FILTER_CLASSES)),
    element('fes:Id_Capabilities', {}, element('fes:ResourceIdentifier', { name: 'fes:ResourceId' })),
    element(
      'fes:Spatial_Capabilities',
      {},
      element('fes:GeometryOperands', {}, element('fes:GeometryOperand', { name: 'gml:Envelope' })),
      element('fes:SpatialOperators', {}, element('fes:SpatialOperator', { name: 'BBOX' })),
    ),
  );
}

/** What the WFS offers, and the document that says so. */
export class WfsCapabilities {
  constructor(
    private readonly layers: Layers,
    private readonly limits: Limits,
  ) {}

  featureTypes(): string[] {
    return [...STANDARD_LAYERS];
  }

  /** The highest first. */
  versions(): string[] {
    return ['2.0.2', '2.0.0'];
  }

  /** The default first. */
  outputFormats(): string[] {
    return ['application/gml+xml; version=3.2', 'text/xml; subtype=gml/3.2.1', 'text/xml; subtype=gml/3.2'];
  }

  /** The most features in one answer. */
  pageLimit(): number {
    return this.limits.pageFeatures;
  }

  wfsCapabilities(endpoint: string, version: string): XmlElement {
    return element(
      'wfs:WFS_Capabilities',
      {
        ...declare({ wfs: WFS, ows: OWS, fes: FES, xlink: XLINK, xsi: XSI, ...FEATURE_NAMESPACES }),
        'xsi:schemaLocation': WFS_SCHEMA_LOCATION,
        version,
      },
      element(
        'ows:ServiceIdentification',
        {},
        leaf('ows:Title', 'Mapping Data Service: features'),
        leaf('ows:ServiceType', 'WFS'),
        this.versions().map((each) => leaf('ows:ServiceTypeVersion', each)),
      ),
      element('ows:ServiceProvider', {}, leaf('ows:ProviderName', 'Plumbline'), element('ows:ServiceContact')),
      this.#operations(endpoint),
      element(
        'wfs:FeatureTypeList',
        {},
        this.featureTypes().map((layer) => this.#featureType(layer)),
      ),
      filterCapabilities(),
    );
  }

  #operations(endpoint: string): XmlElement {
    const methods = [
      element('ows:Get', { 'xlink:href': `${endpoint}?` }),
      element('ows:Post', { 'xlink:href': endpoint }),
    ];
    const operation = (name: string, ...parameters: XmlElement[]): XmlElement =>
      element('ows:Operation', { name }, element('ows:DCP', {}, element('ows:HTTP', {}, methods)), parameters);
    // It may be stated for the service or for the operation. GDAL looks only at the operation.
    const pageLimit = constraint('ows', 'CountDefault', this.pageLimit());
    const formats = parameter('outputFormat', this.outputFormats());
    // Every WFS must resolve local references. These features have none, so both values give the same answer.
    const resolve = parameter('resolve', ['none', 'local']);
    return element(
      'ows:OperationsMetadata',
      {},
      operation('GetCapabilities', parameter('AcceptVersions', this.versions())),
      operation('DescribeFeatureType', formats),
      operation('GetFeature', formats, parameter('resultType', ['results', 'hits']), resolve, pageLimit),
      operation('ListStoredQueries'),
      operation('DescribeStoredQueries'),
      parameter('version', this.versions()),
      conformance('ows', SERVICE_CLASSES),
      pageLimit,
    );
  }

  #featureType(layer: string): XmlElement {
    const [west, south, east, north] = this.layers.extentOf(layer);
    return element(
      'wfs:FeatureType',
      {},
      leaf('wfs:Name', `nena:${this.layers.nameOf(layer)}`),
      leaf('wfs:Title', this.layers.nameOf(layer)),
      leaf('wfs:DefaultCRS', DEFAULT_CRS.name),
      leaf('wfs:OtherCRS', CRS84.name),
      element(
        'ows:WGS84BoundingBox',
        {},
        leaf('ows:LowerCorner', `${west} ${south}`),
        leaf('ows:UpperCorner', `${east} ${north}`),
      ),
    );
  }
}
