import { inferred, may, must, section } from '../harness/index.js';

// Each source names a clause as OGC's test suites cite it (ets-wfs20, ets-wms13), and the test or schema that shows it.
// One with no clause number is not covered by those suites.
const wfs = (clause: string): { source: string } => ({ source: `OGC WFS 2.0.2, ${clause}` });
const wms = (clause: string): { source: string } => ({ source: `OGC WMS 1.3.0, ${clause}` });

export const requirements = {
  ...section('4.19 Mapping Data Service: features', {
    'wfs.offered': must('The MDS offers a Web Feature Service.'),
    'wfs.version': must('The WFS takes requests of version 2.0.2, and its capabilities say so.'),
    'wfs.capabilities': must(
      'The capabilities list the query operations and the feature types.',
      wfs('A.1.1 (test capabilitiesDocCorrespondsToWfsSimple)'),
    ),
    'wfs.conformance': must(
      'The capabilities have all five sections, and say of each optional conformance class whether it is implemented.',
      wfs('8.3.5.3 and table 13 (wfs-capabilities-2.0.sch)'),
    ),
    'wfs.resolve-local': must(
      'The capabilities allow the value "local" for the parameter "resolve" of each query operation.',
      wfs('table 12 (wfs-capabilities-2.0.sch)'),
    ),
    'wfs.extent': must(
      "A feature type's WGS84BoundingBox holds its features, longitude first.",
      wfs('8.3.4 (wfs.xsd, FeatureTypeType)'),
    ),
    'wfs.addresses': must(
      'An operation is served at the URL that the capabilities give for it.',
      wfs('8.3.2 (the tests send each operation there)'),
    ),
    'wfs.parameters': must(
      'Parameter names have any case and order, and unknown ones are ignored.',
      wfs('key-value encoding'),
    ),
    'wfs.describe': must(
      'DescribeFeatureType returns an XML Schema that declares the types asked for.',
      wfs('9.2.4.1 (test describeAllFeatureTypes)'),
    ),
    'wfs.features-fit-schema': must(
      'Features have the properties that their schema declares.',
      wfs('11.2.2 and 11.2.3 (test getFeaturesByType)'),
    ),
    'wfs.absent-values': must(
      'A number or a time that has no value is left out or nil, since an empty element does not fit its type.',
      wfs('11.2.2 and 11.2.3 (test getFeaturesByType)'),
    ),
    'wfs.gml': must('The WFS returns features as GML 3, by default and when asked.'),
    'wfs.collection': must(
      'A collection is dated, and counts the features that it holds.',
      wfs('wfs.xsd, StandardResponseParameters'),
    ),
    'wfs.identifiers': must('Each feature has a gml:id of its own, which lasts.', wfs('feature identifiers')),
    'wfs.axis-order': must(
      'Positions in EPSG:4326 have latitude first.',
      wfs('7.9.2.4.4 (srsName), with the axis order of EPSG'),
    ),
    'wfs.bbox-complete': must('A bounding box in latitude and longitude selects every feature that meets it.'),
    'wfs.bbox-exact': must('A bounding box selects no feature that lies apart from it.', {
      source: 'OGC Filter Encoding 2.0, 7.8.3.2 (test bboxWithDefaultExtent)',
    }),
    'wfs.several-layers': inferred('One request can select features from several layers.'),
    'wfs.absent-layer': must('A standard layer with no data gives no features, or is refused with an exception.'),
    'wfs.other-formats': may('The WFS may return features in other formats than GML 3.', {
      unreachable: 'The text names none, so there is no form to hold an answer to.',
    }),
    'wfs.count': must(
      'COUNT limits the number of features.',
      wfs('7.7.4.4.1 (test traverseResultSetInBothDirections)'),
    ),
    'wfs.start-index': must(
      'STARTINDEX counts from 0, so that pages neither skip nor repeat.',
      wfs('wfs.xsd, StandardPresentationParameters'),
    ),
    'wfs.matched': must(
      'numberMatched is the size of the whole result, or "unknown".',
      wfs('wfs.xsd, StandardResponseParameters'),
    ),
    'wfs.hits': must(
      'RESULTTYPE=hits counts the features and returns none.',
      wfs('7.7.4.2 (test getFeatureWithHitsOnly)'),
    ),
    'wfs.page-links': must(
      'A WFS that declares result paging links each page to its neighbours.',
      wfs('7.7.4.4.1 (test traverseResultSetInBothDirections)'),
    ),
    'wfs.exceptions': must(
      'A bad request gets an OWS exception report with the fitting code.',
      wfs('7.5 and table 3 (test getFeatureInUnsupportedCRS)'),
    ),
    'wfs.exception-status': must(
      'An InvalidParameterValue exception has the HTTP status 400.',
      wfs('table D.2 (tests describeUnknownFeatureType and getFeatureInUnsupportedCRS)'),
    ),
    'wfs.stored-queries': may('The WFS offers stored queries, among them GetFeatureById.'),
    'wfs.filters': may('The WFS takes a filter expression with the operators that it lists.'),
    'wfs.transactions': may('The WFS offers Insert, Update, Delete and locks.', {
      unreachable: 'They would alter the data behind the back of the Spatial Interface that owns it.',
    }),
  }),
  ...section('4.19 Mapping Data Service: images', {
    'wms.offered': must('The MDS offers a Web Map Service of version 1.3.0.'),
    'wms.negotiation': must(
      'Asked for no version or a later one, the WMS answers in its highest.',
      wms('6.2.4 (tests negotiate-no-version and negotiate-higher-version)'),
    ),
    'wms.extent': must(
      'Each named layer has bounding boxes, in the axis order of their CRS.',
      wms('7.2.4.6.6 and 7.2.4.6.8 (tests ex_geobbox-present and bbox-present)'),
    ),
    'wms.addresses': must(
      'GetMap is served at the URL that the capabilities give for it.',
      wms('7.2.4.4 (test capability-onlineresource)'),
    ),
    'wms.parameters': must(
      'Parameter names have any case and order, and unknown ones are ignored.',
      wms('6.8.1 (test extra-GetMap-param)'),
    ),
    'wms.epsg-4326': must('Every layer is offered in EPSG:4326.'),
    'wms.other-crs': may('A layer is also drawn in the other reference systems that it lists.'),
    'wms.png': must('The WMS offers PNG, and returns it when asked.'),
    'wms.other-formats': may('A map also comes as JPEG, GIF or TIFF, where the WMS lists that format.'),
    'wms.size': must('The image has the width and height asked for.', wms('7.3.3.8 (tests large-size and small-size)')),
    'wms.fifteen-layers': must('The WMS draws at least 15 layers in one map.'),
    'wms.2048-pixels': must('The WMS draws maps of at least 2048 by 2048 pixels.'),
    'wms.placement': must('The image shows the features of the box asked for, each in its place.'),
    'wms.axis-order': must('A BBOX in EPSG:4326 has latitude first.', wms('coordinate systems')),
    'wms.stretch': must(
      'A box of another shape than the image is stretched to fill it.',
      wms('7.3.3.8 (test aspect-ratio)'),
    ),
    'wms.layer-order': must(
      'Layers are drawn in the order asked for, the first at the bottom.',
      wms('7.3.3.3 (test layer-order)'),
    ),
    'wms.empty-area': must('A box outside the data gives a blank map.', wms('7.3.3.6 (test bbox-no-overlap)')),
    'wms.background': must(
      'The background follows TRANSPARENT and BGCOLOR.',
      wms('7.3.3.9 and 7.3.3.10 (tests transparent-true, no-bgcolor and blue-bgcolor)'),
    ),
    'wms.exceptions': must(
      'A bad request gets a service exception report with the fitting code.',
      wms(
        '7.2.4.6.5 and 7.3.3.3 to 7.3.3.7 (tests invalid-layer, invalid-style, invalid-format and bbox-minx-gt-maxx)',
      ),
    ),
    'wms.crs-code': must(
      'The code for an unknown CRS is InvalidCRS, and not the InvalidSRS of WMS 1.1.1.',
      wms('7.3.3.5 (test invalid-crs)'),
    ),
    'wms.absent-layer': must('A standard layer with no data is left out of the map, or refused with an exception.'),
    'wms.other-layers': may('The WMS may have layers that NENA-STA-006 does not define.', {
      unreachable: 'Nothing is asked of them. data.layer-names allows them.',
    }),
    'wms.every-layer': must('The WMS is able to hold every layer of NENA-STA-006.', {
      unreachable: 'A layer with no data need not be offered, so the ability does not show.',
    }),
  }),
  ...section('4.19 Mapping Data Service: data', {
    'data.layer-names': must('Layers have the names that NENA-STA-006 gives them.'),
    'data.provisioned': must('The MDS holds the GIS data that is provisioned to the ECRF.'),
    'data.other-layers': must(
      'The MDS also holds the layers of NENA-STA-006 that routing does not need, where the source has them.',
    ),
    'data.first-si': must('The MDS can be provisioned through the first Spatial Interface.', {
      unreachable:
        'Neither WFS nor WMS shows which interface the data came through. The suite nena-si1 judges the feed itself.',
    }),
    'data.si-v2': may('The MDS may be a client of SIv2.', {
      unreachable: 'It is then a client of the SI: see the suite nena-si-client.',
    }),
    'data.layer-registry': must('A layer can be asked for by its entry in the registry of section 10.32.', {
      unreachable: 'Our copy lacks that registry. The names of NENA-STA-006 are checked instead.',
    }),
    'data.follows-the-si': must('A feature that the SI inserts, moves or deletes changes in both WFS and WMS.'),
    'data.discovery': must('The MDS for a location is found through the Service Locator.', {
      unreachable: 'That binds the locator and its clients. The suite can take its two URLs from a record.',
    }),
  }),
  ...section('4.19 Mapping Data Service: the PSAP', {
    'psap.has-one': must('Each PSAP has an MDS that holds its data, which it may share with others.', {
      actor: 'client',
      unreachable: 'It binds the PSAP.',
    }),
    'psap.displays': may('The elements of a PSAP may all draw their maps from the MDS.', {
      actor: 'client',
      unreachable: 'It binds the PSAP.',
    }),
  }),
};
