/** Finds the examples in a specification and judges each at the specification's own lines. */
import { judgeContent } from '../judging/content.js';
import { NO_SCHEMA, type Finding, type JudgeOptions, type Judgement } from '../judging/finding.js';
import { findExamples, type Example } from './find.js';
import { mendJson } from './mend-json.js';
import { mendXml } from './mend-xml.js';
import { mendYaml } from './mend-yaml.js';
import type { Mended } from './model.js';
import { readSpecification } from './specification.js';
import { urlJudge } from './urls.js';

export interface JudgedExample extends Judgement {
  /** Where it starts. */
  line: number;
  /** Its heading and paragraph, in a .docx file. */
  place?: string;
}

const MENDERS = { xml: mendXml, json: mendJson, yaml: mendYaml };
const SYNTAX_RULE = /^well-formed$|-syntax$/;

function concernsElision({ rule, line, message }: Finding, { elided = [] }: Mended): boolean {
  return (
    !SYNTAX_RULE.test(rule) &&
    elided.some((each) => each.line === line && message.includes(each.name.replace(/.*:/, '')))
  );
}

async function judgeExample({ syntax, lines }: Example, options: JudgeOptions): Promise<Judgement> {
  const mended = MENDERS[syntax](lines.map(({ text }) => text).join('\n'));
  const judgement: Judgement = mended.final
    ? { kind: 'xml-fragment', schema: NO_SCHEMA, findings: [] }
    : await judgeContent(mended.text, { ...options, path: undefined, partial: mended.partial });
  // A specification may well show documents of other kinds than ours.
  const further = judgement.findings.filter(
    (each) => !concernsElision(each, mended) && !each.rule.startsWith('unknown'),
  );
  const findings = [...mended.findings, ...further].map((finding) => ({
    ...finding,
    line: (lines[Math.max(finding.line, 1) - 1] ?? lines.at(-1))?.number ?? 0,
  }));
  return { ...judgement, kind: judgement.kind === 'unknown' ? syntax : judgement.kind, findings };
}

/** `text` is what the lines count in: the file's own text, or that of a .docx file with a line for each paragraph. */
export async function judgeExamples(
  content: Uint8Array,
  options: JudgeOptions & { path: string },
): Promise<{ examples: JudgedExample[]; text: string }> {
  const { text, passages, places } = await readSpecification(content, options.path, options.maxNodes);
  const found = passages.map(findExamples);
  const prose = found.flatMap(({ remainder }) => remainder);
  const judgeUrls = urlJudge(prose, text);
  const examples: JudgedExample[] = prose.flatMap((line) =>
    judgeUrls(line).map((each) => ({ ...each, line: line.number })),
  );
  for (const example of found.flatMap((each) => each.examples)) {
    const judgement = await judgeExample(example, options);
    const links = example.lines.filter((line) => example.syntax === 'xml' && /\bhref\s*=/.test(line.text));
    const findings = [...judgement.findings, ...links.flatMap(judgeUrls).flatMap((link) => link.findings)];
    examples.push({ ...judgement, findings: findings.sort(byLine), line: example.lines[0]?.number ?? 0 });
  }
  return {
    examples: examples.sort(byLine).map((each) => (places ? { ...each, place: places[each.line - 1] } : each)),
    text,
  };
}

function byLine(one: { line: number }, other: { line: number }): number {
  return one.line - other.line;
}
