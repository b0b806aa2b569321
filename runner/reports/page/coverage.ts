/** The chart of coverage by section, and the matrix from clause to check to evidence. */
import type { RequirementResult, Results } from '../../results.js';
import { grid, html, row, type Html } from './html.js';

type Status = RequirementResult['status'];

/** Each band has a pattern and a sign as well as a colour, so that it survives a grey print. */
const BANDS = {
  met: { name: 'met', sign: '✓' },
  failed: { name: 'failed', sign: '✕' },
  warned: { name: 'with a warning', sign: '!' },
  open: { name: 'not judged', sign: '?' },
  moot: { name: 'not applicable', sign: '–' },
};
type Band = keyof typeof BANDS;
const ORDER = Object.keys(BANDS) as Band[];
const BAND_OF: Record<Status, Band> = {
  pass: 'met',
  fail: 'failed',
  warn: 'warned',
  blocked: 'open',
  error: 'open',
  untested: 'open',
  'not-covered': 'open',
  'not-applicable': 'moot',
};

export function mark(status: Status): Html {
  const band = BAND_OF[status];
  return html`<span class="mark ${band}">${BANDS[band].sign} ${status.replace('-', ' ')}</span>`;
}

function groups(
  requirements: readonly RequirementResult[],
  key: 'document' | 'section',
): [string, RequirementResult[]][] {
  const names = new Set(requirements.map((each) => each[key]));
  return [...names].map((name) => [name, requirements.filter((each) => each[key] === name)]);
}

function countBands(requirements: readonly RequirementResult[]): [Band, number][] {
  return ORDER.map((band): [Band, number] => [
    band,
    requirements.filter(({ status }) => BAND_OF[status] === band).length,
  ]).filter(([, count]) => count > 0);
}

function bar(section: string, requirements: readonly RequirementResult[], longest: number): Html {
  const counts = countBands(requirements);
  const segments = counts.map(
    ([band, count]) => html`<i class="fill ${band}" style="width:${((100 * count) / longest).toFixed(2)}%"></i>`,
  );
  const words = counts.map(([band, count]) => `${count} ${BANDS[band].name}`).join(', ');
  return html`<div class="line">
    <span>${section}</span><span class="bar" aria-hidden="true">${segments}</span><span class="quiet">${words}</span>
  </div>`;
}

export function chart({ requirements }: Results): Html[] {
  const documents = groups(requirements, 'document').map(([name, own]) => ({ name, sections: groups(own, 'section') }));
  const longest = Math.max(...documents.flatMap(({ sections }) => sections.map(([, own]) => own.length)));
  const legend = countBands(requirements).map(
    ([band, count]) => html`<span><i class="fill ${band}"></i><b>${count}</b> ${BANDS[band].name}</span>`,
  );
  const charts = documents.map(
    ({ name, sections }) =>
      html`<h3>${name}</h3>
        ${sections.map(([section, own]) => bar(section, own, longest))}`,
  );
  return charts.length > 0 ? [html`<p class="legend">${legend}</p>`, ...charts] : [];
}

/** A check's id, which leads to its requests and responses when it sent any. */
export function checkLink(id: string, withEvidence: ReadonlySet<string>): Html {
  const path = id.split('/').map(encodeURIComponent).join('/');
  return withEvidence.has(id)
    ? html`<a href="evidence/${path}/exchanges.txt"><code>${id}</code></a>`
    : html`<code>${id}</code>`;
}

export function matrix({ requirements, checks }: Results, withEvidence: ReadonlySet<string>): Html[] {
  const statuses = new Map(checks.map(({ id, status }) => [id, status]));
  const checkLine = (id: string): Html => {
    const status = statuses.get(id);
    return html`<div>
      ${checkLink(id, withEvidence)} ${status ? mark(status) : html`<span class="mark moot">not run</span>`}
    </div>`;
  };
  const rowsOf = ([section, own]: [string, RequirementResult[]]): Html[] => [
    html`<tr>
      <th colspan="4">${section}</th>
    </tr>`,
    ...own.map((each) =>
      row(
        each.level,
        html`${each.statement}<br /><code class="quiet">${each.id}</code>`,
        mark(each.status),
        each.checks.map(checkLine),
      ),
    ),
  ];
  const header = ['Level', 'Requirement', 'Outcome', 'Checks and evidence'];
  return groups(requirements, 'document').map(
    ([name, own]) =>
      html`<h3>${name}</h3>
        ${grid('matrix', header, groups(own, 'section').flatMap(rowsOf))}`,
  );
}
