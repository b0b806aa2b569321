/** The application schema of the features that `featureElement` writes. */
import type { Column, Layer } from '../../../../../formats/geopackage/model.js';
import { FEATURE_NAMESPACES } from '../../../../../formats/nena/wfs-feature.js';
import { OGC_SCHEMAS, XSD } from '../../../../../formats/ows/namespaces.js';
import type { XmlElement } from '../../../../../formats/xml/element.js';
import { declare, element } from '../../../../../formats/xml/write.js';

const TYPES: Record<string, string> = {
  MEDIUMINT: 'xsd:int',
  DOUBLE: 'xsd:double',
  DATETIME: 'xsd:dateTime',
  POINT: 'gml:PointPropertyType',
  MULTILINESTRING: 'gml:MultiCurvePropertyType',
  MULTIPOLYGON: 'gml:MultiSurfacePropertyType',
};

const property = ({ name, type, notNull }: Column): XmlElement =>
  element('xsd:element', { name, type: TYPES[type] ?? 'xsd:string', minOccurs: notNull ? 1 : 0 });

function declarations({ name, columns, geometry }: Layer): XmlElement[] {
  const shape = geometry && property({ name: geometry.column, type: geometry.type });
  const properties = element('xsd:sequence', {}, columns.map(property), shape);
  const extension = element('xsd:extension', { base: 'gml:AbstractFeatureType' }, properties);
  return [
    element('xsd:element', { name, type: `nena:${name}Type`, substitutionGroup: 'gml:AbstractFeature' }),
    element('xsd:complexType', { name: `${name}Type` }, element('xsd:complexContent', {}, extension)),
  ];
}

export function featureSchema(layers: readonly Layer[]): XmlElement {
  const { nena, gml } = FEATURE_NAMESPACES;
  return element(
    'xsd:schema',
    { ...declare({ xsd: XSD, nena, gml }), targetNamespace: nena, elementFormDefault: 'qualified' },
    element('xsd:import', { namespace: gml, schemaLocation: `${OGC_SCHEMAS}/gml/3.2.1/gml.xsd` }),
    layers.flatMap(declarations),
  );
}
