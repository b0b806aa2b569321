/** Judges a location object: RFC 4119, as RFC 5139 and RFC 5491 revise it. */
import { noteStandIn } from '../../schemas/stand-ins.js';
import { error, NO_SCHEMA, warning, type Finding, type Judgement, type JudgeOptions } from '../judging/finding.js';
import { xsdFindingsWithin, type XsdResult } from '../judging/xsd.js';
import type { XmlElement, XmlSource } from '../xml/index.js';
import { civicFindings } from './civic.js';
import { GML_3_0, PIDF } from './namespaces.js';
import { shapeFindings } from './shapes.js';

function locationFindings(location: XmlElement, partial: boolean): Finding[] {
  if (location.localName === 'civicAddress') return civicFindings(location, partial);
  if (location.namespace === GML_3_0) {
    const message = 'The location is in the GML 3.0 form of RFC 4119, and its coordinates were not checked.';
    return [warning('pidf-shape', location.line, message, 'Use a shape of RFC 5491.')];
  }
  if (location.is('gml:location', PIDF)) return location.elements.flatMap((each) => locationFindings(each, partial));
  // Anything else is an extension, such as confidence or speed.
  return location.namespace.startsWith('http://www.opengis.net/') ? shapeFindings(location, partial) : [];
}

function geoprivFindings(geopriv: XmlElement, partial: boolean): Finding[] {
  const counts = ['location-info', 'usage-rules'].flatMap((name) => {
    const count = geopriv.all(`gp:${name}`, PIDF).length;
    if (count === 1 || (count === 0 && partial)) return [];
    return error('pidf-geopriv', geopriv.line, `geopriv needs exactly one ${name}, but has ${count} (RFC 4119, 2.2).`);
  });
  const empty = geopriv.all('gp:location-info', PIDF).filter(({ elements }) => elements.length === 0 && !partial);
  return [
    ...counts,
    ...empty.map(({ line }) => warning('pidf-geopriv', line, 'location-info holds no location.')),
    ...geopriv.all('gp:location-info/*', PIDF).flatMap((location) => locationFindings(location, partial)),
  ];
}

function presenceFindings(root: XmlElement): Finding[] {
  const findings: Finding[] = [];
  if (!root.attribute('entity')?.trim()) {
    const hint = 'Name whose location this is, such as entity="pres:caller@example.com".';
    findings.push(error('pidf-entity', root.line, 'presence has no entity attribute (RFC 3863, 4.1.1).', hint));
  }
  if (!root.first('//gp:geopriv', PIDF)) {
    findings.push(error('pidf-geopriv', root.line, `There is no geopriv element in ${PIDF.gp}, and so no location.`));
  }
  return findings;
}

/** The schemas nest through wildcards and do not import each other, so each layer is validated in its turn. */
function layerResults(source: XmlSource, options: JudgeOptions): XsdResult[] {
  const layers: ((element: XmlElement) => boolean)[] = [
    (each) => each.is('pidf:presence', PIDF),
    (each) => each.is('gp:geopriv', PIDF),
    ({ namespace }) => !['', PIDF.pidf, `${PIDF.pidf}:data-model`, PIDF.gp].includes(namespace),
  ];
  return layers.map((isIn) =>
    xsdFindingsWithin(source, (each) => (isIn(each) ? { namespace: each.namespace } : undefined), options),
  );
}

/** Undefined unless the root is a presence document, or a geopriv or civicAddress by itself. */
export function judgePidfLo(root: XmlElement, source: XmlSource, options: JudgeOptions): Judgement | undefined {
  if (!['pidf:presence', 'gp:geopriv', 'ca:civicAddress'].some((name) => root.is(name, PIDF))) return undefined;
  const partial = options.partial ?? false;
  const results = layerResults(source, options);
  if (results.every(({ schema }) => schema.source !== 'official')) noteStandIn('PIDF-LO');
  // A schema that imports another judges that one's elements too.
  const violations = new Map(
    results.flatMap(({ findings }) => findings).map((each) => [`${each.line} ${each.message}`, each]),
  );
  const geoprivs = [root, ...root.descendants()].filter((each) => each.is('gp:geopriv', PIDF));
  const findings = [
    ...violations.values(),
    ...(root.localName === 'presence' && !partial ? presenceFindings(root) : []),
    ...(root.localName === 'civicAddress' ? civicFindings(root, partial) : []),
    ...geoprivs.flatMap((geopriv) => geoprivFindings(geopriv, partial)),
  ];
  return {
    kind: 'pidf-lo',
    schema: results.find(({ schema }) => schema.source !== 'none')?.schema ?? NO_SCHEMA,
    findings,
  };
}
