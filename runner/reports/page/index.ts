/** report.html: the run on one page, for someone who did not make it. */
import { raw } from 'hono/html';
import { printable } from '../../../formats/text.js';
import type { CheckResult, Status } from '../../../suites/harness/outcome.js';
import { countStatuses, type Results } from '../../results.js';
import { claimSentence, productName, qualified, STAND_INS_HEADING, standing, standInLines } from '../claim.js';
import { byCause, tally } from '../wording.js';
import { chart, checkLink, mark, matrix } from './coverage.js';
import { grid, html, list, part, row, type Html } from './html.js';
import { STYLE } from './style.js';

function verdictPanel(results: Results): Html {
  const { verdict, claim, counts } = results;
  return html`<div class="verdict ${standing(results)}">
    <strong>${qualified(standing(results), results)}</strong>
    <p>${claimSentence(results)}</p>
    ${list(claim.obstacles)}
    <p class="quiet">Verdict: ${verdict}. Checks: ${tally(counts) || 'none'}.</p>
  </div>`;
}

function targets({ suites, checks }: Results): Html {
  const rows = suites.map(({ id, title, target, profile }) =>
    row(title, html`<code>${target}</code>`, profile, tally(countStatuses(checks.filter(({ suite }) => suite === id)))),
  );
  return grid('targets', ['Specification', 'Target', 'Profile', 'Checks'], rows);
}

function problem(
  { id, status, level, clause, statement, message }: CheckResult,
  withEvidence: ReadonlySet<string>,
): Html {
  return html`<article>
    <h3>${mark(status)} &nbsp;${statement}</h3>
    <p class="quiet">${level} · ${clause} · ${checkLink(id, withEvidence)}</p>
    <pre>${message}</pre>
  </article>`;
}

function gaps({ notCovered, checks, filteredOut }: Results): Html[] {
  const codes = (group: CheckResult[]): Html[] => group.map(({ id }) => html`<code class="quiet">${id}</code> `);
  return list([
    ...(filteredOut.length > 0 ? [`Checks that the selection left out: ${filteredOut.length}.`] : []),
    ...byCause(checks, 'untested').map(([message, group]) => html`Untested: ${message}<br />${codes(group)}`),
    ...notCovered.map(
      ({ level, clause, statement, reason }) =>
        html`${statement} <span class="quiet">${level} · ${clause} · ${reason}</span>`,
    ),
  ]);
}

/** `withEvidence` holds the ids of the checks that have an exchanges.txt. */
export function reportHtml(results: Results, withEvidence: ReadonlySet<string>): string {
  const { checks, suites, leftovers, startedAt, runId, seed, plumbline } = results;
  const name = productName(results) || 'Unnamed product';
  const problems = (...statuses: Status[]): Html[] =>
    checks.filter(({ status }) => statuses.includes(status)).map((check) => problem(check, withEvidence));
  const notes = [...suites, ...checks].flatMap(({ id, notes = [] }) =>
    notes.map((note) => html`<code>${id}</code>: ${note}`),
  );
  const parts = [
    part('Failures', problems('fail')),
    part('Checks that could not finish', problems('blocked', 'error')),
    part(STAND_INS_HEADING, list(standInLines(results)), 'An official schema may give another result.'),
    part(
      'Coverage by section',
      chart(results),
      'Requirements on the server, each under the worst outcome of its checks.',
    ),
    part('Warnings', problems('warn'), 'A warning does not change the verdict.'),
    part('Not covered', gaps(results), 'The run says nothing about these.'),
    part('Left on the target', list(leftovers.map(({ what, reason }) => `${what}: ${reason}`))),
    part('Notes', list(notes)),
    part(
      'From clause to evidence',
      matrix(results, withEvidence),
      'An underlined check links to its requests and responses, in evidence/CHECK/exchanges.txt beside this page.',
    ),
  ];
  const page = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${name}: ${qualified(standing(results), results)}</title>
        ${raw(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <main>
          <header>
            <p class="eyebrow">Plumbline conformance report</p>
            <h1>${name}</h1>
            <p class="quiet">
              Tested ${startedAt.slice(0, 10)} at ${startedAt.slice(11, 16)} UTC with Plumbline ${plumbline}
            </p>
          </header>
          ${verdictPanel(results)}${targets(results)}${parts}
          <footer>
            Run ${runId}, seed ${seed}. Whoever ran the tests named the product and chose the target. This page records
            what they saw; it is not an approval by the publisher of a specification.
          </footer>
        </main>
      </body>
    </html>`;
  return `${printable(page.toString())}\n`;
}
