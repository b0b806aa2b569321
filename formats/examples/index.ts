/** Finds the examples in a specification and judges each at the specification's own lines. */
import { judgeContent } from '../judging/content.js';
import { NO_SCHEMA, tooMuch, type Finding, type JudgeOptions, type Judgement } from '../judging/finding.js';
import { LimitError, type Excess } from '../limits/bounds.js';
import { stepCounter, withinPatience } from '../limits/prose.js';
import { findExamples, type Example } from './find.js';
import { mendJson } from './mend-json.js';
import { mendXml } from './mend-xml.js';
import { mendYaml } from './mend-yaml.js';
import type { Mended, Passage } from './model.js';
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

/** Mends an example, unless it passes a limit. That spoils no other example. */
function mend({ syntax, lines }: Example): Mended | Excess {
  try {
    return MENDERS[syntax](lines.map(({ text }) => text).join('\n'));
  } catch (error) {
    if (error instanceof LimitError) return error.excess;
    throw error;
  }
}

async function judgeExample(
  { syntax, lines }: Example,
  mended: Mended | Excess,
  options: JudgeOptions,
): Promise<Judgement> {
  if ('limit' in mended) return tooMuch(syntax, mended, lines[0]?.number);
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

interface Found {
  example: Example;
  mended: Mended | Excess;
  /** About the addresses that it links to. */
  links: Finding[];
}

/** Everything that reads the text by pattern. `examples` holds the addresses in the prose, already judged. */
function search(passages: Passage[], text: string, maxNodes?: number): { examples: JudgedExample[]; found: Found[] } {
  const step = stepCounter(maxNodes);
  const parts = passages.map((passage) => findExamples(passage, step));
  const prose = parts.flatMap(({ remainder }) => remainder);
  const judgeUrls = urlJudge(prose, text);
  const linksIn = ({ syntax, lines }: Example): Finding[] =>
    lines
      .filter((line) => syntax === 'xml' && /\bhref\s*=/.test(line.text))
      .flatMap(judgeUrls)
      .flatMap((link) => link.findings);
  return {
    examples: prose.flatMap((line) => judgeUrls(line).map((each) => ({ ...each, line: line.number }))),
    found: parts
      .flatMap((each) => each.examples)
      .map((example) => ({ example, mended: mend(example), links: linksIn(example) })),
  };
}

/** `text` is what the lines count in: the file's own text, or that of a .docx file with a line for each paragraph. */
export async function judgeExamples(
  content: Uint8Array,
  options: JudgeOptions & { path: string },
): Promise<{ examples: JudgedExample[]; text: string }> {
  const { text, passages, places } = await readSpecification(content, options.path, options.maxNodes);
  const { examples, found } = withinPatience(() => search(passages, text, options.maxNodes));
  for (const { example, mended, links } of found) {
    const judgement = await judgeExample(example, mended, options);
    const findings = [...judgement.findings, ...links];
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
