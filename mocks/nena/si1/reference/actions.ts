/** A change as a WFS 2.0 action. */
import { decodeGeometry } from '../../../../formats/geopackage/geometry.js';
import { standardLayer } from '../../../../formats/nena/layers.js';
import { featureElement, featureId, shapeElement } from '../../../../formats/nena/wfs-feature.js';
import { DEFAULT_CRS } from '../../../../formats/ows/crs.js';
import { element, leaf, type XmlElement } from '../../../../formats/xml/index.js';
import type { LoggedChange } from '../../core/ledger.js';

export const idOfFeature = ({ layer, properties }: LoggedChange): string => featureId(layer, String(properties.NGUID));

export class Actions {
  action(change: LoggedChange): XmlElement {
    if (change.operation === 'Insert') return element('wfs:Insert', {}, this.feature(change));
    const properties = change.operation === 'Update' && this.#updatedProperties(change);
    return element(`wfs:${change.operation}`, { typeName: `nena:${change.layer}` }, properties, this.filter(change));
  }

  feature({ layer, properties, geometry }: LoggedChange): XmlElement {
    return featureElement(standardLayer(layer), { properties, geometry: geometry && decodeGeometry(geometry) });
  }

  filter(change: LoggedChange): XmlElement {
    return element('fes:Filter', {}, element('fes:ResourceId', { rid: idOfFeature(change) }));
  }

  /** One property of an Update. With no value, it empties the field. */
  property(name: string, value?: XmlElement | string): XmlElement | undefined {
    return element(
      'wfs:Property',
      {},
      leaf('wfs:ValueReference', `nena:${name}`),
      value !== undefined && element('wfs:Value', {}, value),
    );
  }

  /** Every field is set, so an Update does not depend on what the copy held. */
  #updatedProperties(change: LoggedChange): (XmlElement | undefined)[] {
    const { columns, geometry } = standardLayer(change.layer);
    const shape = change.geometry && decodeGeometry(change.geometry);
    return [
      ...columns.map(({ name }) => this.property(name, change.properties[name]?.toString())),
      geometry && this.property(geometry.column, shape && shapeElement(shape, `shape.${change.position}`, DEFAULT_CRS)),
    ];
  }
}
