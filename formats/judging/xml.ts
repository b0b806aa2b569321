/** Judges an XML document of any kind. */
import { parseXml, XmlSyntaxError, type XmlElement, type XmlSource } from '../xml/index.js';
import { decodeXml } from '../xml/decode.js';
import { NO_SCHEMA, warning, type Judgement, type JudgeOptions } from './finding.js';
import { syntaxFinding, withDeclarationFirst } from './xml-syntax.js';
import { xsdFindings } from './xsd.js';

function judgeOther(root: XmlElement, text: string, options: JudgeOptions): Judgement {
  const { schema, findings } = xsdFindings(text, { namespace: root.namespace }, options);
  if (schema.source === 'none') {
    const message = `There is no schema for ${root.localName} in ${root.namespace || 'no namespace'}, so only well-formedness was checked.`;
    findings.push(warning('no-schema', root.line, message, 'Check the namespace, or give its schema with --schemas.'));
  }
  return { kind: 'xml', schema, findings };
}

function judgeText(text: string, options: JudgeOptions): Judgement {
  try {
    const root = parseXml(text);
    return judgeOther(root, text, options);
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    return { kind: 'xml', schema: NO_SCHEMA, findings: [syntaxFinding(error, text)] };
  }
}

/** A bad document gives findings. Only bad options, such as a schema that does not compile, throw. */
export function judgeXml(source: XmlSource, options: JudgeOptions): Judgement {
  const decoded = decodeXml(source);
  const tidied = withDeclarationFirst(decoded.text);
  const judgement = judgeText(tidied.text, options);
  const findings = [...decoded.findings, ...tidied.findings, ...judgement.findings];
  return { ...judgement, findings: findings.sort((a, b) => a.line - b.line) };
}
