/** Judges an XML document of any kind. */
import { feedFindings } from '../atom/rules.js';
import { kmlFindings } from '../kml/rules.js';
import { xmlExcess } from '../limits/xml.js';
import { judgeMise } from '../mise/judge.js';
import { ATOM, KML } from '../mise/namespaces.js';
import { judgePidfLo } from '../pidf-lo/judge.js';
import { judgeS124 } from '../s124/judge.js';
import { parseXml, XmlSyntaxError, type XmlElement, type XmlSource } from '../xml/index.js';
import { decodeXml } from '../xml/decode.js';
import { NO_SCHEMA, tooMuch, warning, type Judgement, type JudgeOptions } from './finding.js';
import { syntaxFinding, withDeclarationFirst } from './xml-syntax.js';
import { xsdFindings } from './xsd.js';

function judgeOther(root: XmlElement, text: string, options: JudgeOptions): Judgement {
  const { schema, findings } = xsdFindings(text, { namespace: root.namespace }, options);
  if (root.is('atom:feed', { atom: ATOM })) {
    return { kind: 'atom', schema, findings: [...findings, ...feedFindings(root, options.partial)] };
  }
  if (
    root.localName === 'kml' &&
    (root.namespace === KML || root.namespace.startsWith('http://earth.google.com/kml/'))
  ) {
    return { kind: 'kml', schema, findings: [...findings, ...kmlFindings(root, options.partial)] };
  }
  if (schema.source === 'none') {
    const message = `There is no schema for ${root.localName} in ${root.namespace || 'no namespace'}, so only well-formedness was checked.`;
    findings.push(warning('no-schema', root.line, message, 'Check the namespace, or give its schema with --schemas.'));
  }
  return { kind: 'xml', schema, findings };
}

function judgeText(text: string, options: JudgeOptions, saved: XmlSource): Judgement {
  try {
    const s124 = judgeS124(text, options, saved);
    if (s124) return s124;
    const root = parseXml(text);
    return judgeMise(root, text, options) ?? judgePidfLo(root, text, options) ?? judgeOther(root, text, options);
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    return { kind: 'xml', schema: NO_SCHEMA, findings: [syntaxFinding(error, text)] };
  }
}

/** A bad document gives findings. Only bad options, such as a schema that does not compile, throw. */
export function judgeXml(source: XmlSource, options: JudgeOptions): Judgement {
  // Tags that are never closed look like depth. The parser stops at the same limit, and tells the two apart.
  const excess = xmlExcess(source, { nodes: options.maxNodes, depth: Infinity });
  if (excess) return tooMuch('xml', excess);
  const decoded = decodeXml(source);
  const tidied = withDeclarationFirst(decoded.text);
  const judgement = judgeText(tidied.text, options, source);
  const findings = [...decoded.findings, ...tidied.findings, ...judgement.findings];
  return { ...judgement, findings: findings.sort((a, b) => a.line - b.line) };
}
