/** A change as a WFS 2.0 action. */
import { decodeGeometry } from '../../../formats/geopackage/geometry.js';
import { standardLayer } from '../../../formats/nena/layers.js';
import { featureElement, featureId, shapeElement } from '../../../formats/nena/wfs-feature.js';
import { DEFAULT_CRS } from '../../../formats/ows/crs.js';
import { element, leaf, type XmlElement } from '../../../formats/xml/index.js';
import type { LoggedChange } from '../core/ledger.js';
import type { Parts } from '../parts.js';

export interface ActionParts {
  si1Action(change: LoggedChange): XmlElement;
  si1Feature(change: LoggedChange): XmlElement;
  si1Filter(change: LoggedChange): XmlElement;
  /** One property of an Update. With no value, it empties the field. */
  si1Property(name: string, value?: XmlElement | string): XmlElement | undefined;
}

export const idOfFeature = ({ layer, properties }: LoggedChange): string => featureId(layer, String(properties.NGUID));

export function actions(live: Parts): ActionParts {
  /** Every field is set, so an Update does not depend on what the copy held. */
  function updatedProperties(change: LoggedChange): (XmlElement | undefined)[] {
    const { columns, geometry } = standardLayer(change.layer);
    const shape = change.geometry && decodeGeometry(change.geometry);
    return [
      ...columns.map(({ name }) => live.si1Property(name, change.properties[name]?.toString())),
      geometry &&
        live.si1Property(geometry.column, shape && shapeElement(shape, `shape.${change.position}`, DEFAULT_CRS)),
    ];
  }

  return {
    si1Action(change) {
      if (change.operation === 'Insert') return element('wfs:Insert', {}, live.si1Feature(change));
      const properties = change.operation === 'Update' && updatedProperties(change);
      return element(
        `wfs:${change.operation}`,
        { typeName: `nena:${change.layer}` },
        properties,
        live.si1Filter(change),
      );
    },

    si1Feature: ({ layer, properties, geometry }) =>
      featureElement(standardLayer(layer), { properties, geometry: geometry && decodeGeometry(geometry) }),

    si1Filter: (change) => element('fes:Filter', {}, element('fes:ResourceId', { rid: idOfFeature(change) })),

    si1Property: (name, value) =>
      element(
        'wfs:Property',
        {},
        leaf('wfs:ValueReference', `nena:${name}`),
        value !== undefined && element('wfs:Value', {}, value),
      ),
  };
}
