import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.js';
import { readUserFile } from '../files.js';
import { error, NO_SCHEMA, warning, type Finding, type JudgeOptions, type Judgement } from '../judging/finding.js';
import { xsdFindings } from '../judging/xsd.js';
import { readXmlFile } from '../limits/xml.js';
import { parseXml, XmlSyntaxError, type XmlElement, type XmlSource } from '../xml/index.js';
import { listedFiles, signatureProblem, verifyListedFiles } from './exchange-set.js';
import { FILE_NAME, FILE_NAME_HINT } from './rules/file.js';

const SIGNATURE = 'exchange-set-signature';
const RESIGN = 'Get the exchange set again from its producer, or sign it again after any change.';

function catalogueProblem(path: string, signaturePath: string): string | undefined {
  try {
    const standalone = parseXml(readXmlFile(signaturePath, 'signature'));
    const signature = standalone.first('*:digitalSignature');
    return signature
      ? signatureProblem(readUserFile(path, 'exchange catalogue'), signature, standalone)
      : 'it holds no signature';
  } catch (problem) {
    if (problem instanceof InputError || problem instanceof XmlSyntaxError) return problem.message;
    throw problem;
  }
}

function signatureFindings(catalogue: XmlElement, path: string): Finding[] {
  const findings = verifyListedFiles(catalogue, dirname(path)).flatMap(({ file, line, missing, problem }) => {
    if (missing)
      return error(
        'exchange-set-file',
        line,
        `${file} is listed, but is not in the exchange set.`,
        'Add the file, or remove its entry. Names are case-sensitive.',
      );
    return problem ? error(SIGNATURE, line, `${file}: ${problem.replace(/\.$/, '')}.`, RESIGN) : [];
  });
  const signaturePath = ['CATALOG.SIGN', 'catalog.sign']
    .map((name) => join(dirname(path), name))
    .find((each) => existsSync(each));
  if (!signaturePath) {
    return [
      ...findings,
      warning(SIGNATURE, catalogue.line, 'There is no CATALOG.SIGN beside the catalogue.', 'Sign the catalogue too.'),
    ];
  }
  const problem = catalogueProblem(path, signaturePath);
  return problem
    ? [...findings, error(SIGNATURE, catalogue.line, `CATALOG.SIGN: ${problem.replace(/\.$/, '')}.`, RESIGN)]
    : findings;
}

export function judgeExchangeSet(source: XmlSource, options: JudgeOptions): Judgement {
  const catalogue = parseXml(source);
  const { schema, findings } = options.schemas
    ? xsdFindings(source, { namespace: catalogue.namespace }, options)
    : { schema: NO_SCHEMA, findings: [] };
  const misnamed = listedFiles(catalogue)
    // A set may hold other products too.
    .filter(({ file, isDataset }) => isDataset && /(^|\/)(S-124\/|124)/.test(file) && !FILE_NAME.test(basename(file)))
    .map(({ file, line }) =>
      warning('S124_Dev0118', line, `${basename(file)} is not an S-124 file name.`, FILE_NAME_HINT),
    );
  const unverified = warning(
    SIGNATURE,
    catalogue.line,
    'No signature was verified, as the catalogue is not in a folder.',
    'Give the path of CATALOG.XML.',
  );
  const signatures = options.partial ? [] : options.path ? signatureFindings(catalogue, options.path) : [unverified];
  return { kind: 's124-exchange-set', schema, findings: [...findings, ...misnamed, ...signatures] };
}
