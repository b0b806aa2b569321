import { geoPackageProblems } from '../geopackage/checker.js';
import { GeoPackageError, withGeoPackage, type GeoPackage } from '../geopackage/reader.js';
import { boundaryProblems } from '../nena/boundaries.js';
import { canonicalLayer } from '../nena/layers.js';
import { REQUIRED_LAYERS } from '../nena/required-layers.js';
import { layerProblems, type NenaProblem } from '../nena/rules.js';
import { error, NO_SCHEMA, warning, type Finding, type Judgement } from './finding.js';

/** A delta or one agency's upload rightly lacks layers, and its neighbours' boundaries. */
const ADVISORY = /^(missing-layer|outside-boundary|uncovered)$/;

function nenaFinding({ rule, layer, nguid, field, message }: NenaProblem): Finding {
  const place = [layer, nguid, field].filter(Boolean).join(', ');
  return (ADVISORY.test(rule) ? warning : error)(`nena-${rule}`, 0, `${place}: ${message}`);
}

function nenaFindings(gpkg: GeoPackage): Finding[] | undefined {
  const names = gpkg.layers.flatMap(({ name }) => canonicalLayer(name) ?? []);
  if (names.length === 0) return undefined;
  const complete = REQUIRED_LAYERS.filter((name) => names.includes(name)).length > REQUIRED_LAYERS.length / 2;
  const { outside = [], uncovered = [] } = (complete && boundaryProblems(gpkg)) || {};
  return [...layerProblems(gpkg, { complete }), ...outside, ...uncovered].map(nenaFinding);
}

/** The container by the OGC's numbered requirements, and any NENA-STA-006 layers in it. */
export function judgeGeoPackage(path: string): Judgement {
  const findings = geoPackageProblems(path).map(({ requirement, table, message, advisory }) =>
    (advisory ? warning : error)(
      `gpkg-${requirement}`,
      0,
      table && !message.includes(table) ? `${table}: ${message}` : message,
    ),
  );
  try {
    const nena = withGeoPackage(path, nenaFindings);
    return {
      kind: nena ? 'nena-geopackage' : 'geopackage',
      schema: NO_SCHEMA,
      findings: [...findings, ...(nena ?? [])],
    };
  } catch (cause) {
    if (!(cause instanceof GeoPackageError)) throw cause;
    return {
      kind: 'geopackage',
      schema: NO_SCHEMA,
      findings: findings.length > 0 ? findings : [error('unreadable', 0, cause.message)],
    };
  }
}
