import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { clientSuiteIds, loadSuites, suiteIds } from '../runner/catalogue.js';
import { listChecks, listRequirements, listScenarios, listVariants } from '../runner/list.js';
import { escapeMarkdown, table } from '../runner/reports/markdown.js';

async function coverageTable(suite) {
  const rows = (await listRequirements([suite])).map((each) => {
    const { id, section, level, basis, source, statement, checks, unreachable, assisted } = each;
    const kind = [level, basis === 'inferred' && basis, source && `from ${source}`, assisted && 'assisted'];
    const names = checks.map((check) => `\`${check.split('/')[1]}\``).join(', ');
    return [
      escapeMarkdown(section),
      `\`${id.split(':')[1]}\`: ${escapeMarkdown(statement)}`,
      kind.filter(Boolean).join(', '),
      names || `None. ${escapeMarkdown(unreachable ?? '')}`,
    ];
  });
  return table(['Section', 'Requirement', 'Level', 'Checks'], rows);
}

async function scenarioTable(suite) {
  const rows = (await listScenarios([suite])).map(({ name, description }) => [
    `\`${name}\``,
    escapeMarkdown(description),
  ]);
  return table(['Scenario', 'What it asks'], rows);
}

async function suitesTable() {
  const rows = [];
  for (const { id, title } of await loadSuites()) {
    const lists = [
      listRequirements([id]),
      listChecks([id]),
      listVariants('fault', [id]),
      listVariants('dialect', [id]),
    ];
    rows.push([`[\`${id}\`](docs/${id}.md)`, title, ...(await Promise.all(lists)).map(({ length }) => String(length))]);
  }
  return table(['Suite', 'Specification', 'Requirements', 'Checks', 'Faults', 'Dialects'], rows);
}

/** `npm run docs` rewrites a page that differs. */
async function expectGenerated(page, blocks) {
  let text = readFileSync(page, 'utf8');
  for (const [name, content] of Object.entries(blocks)) {
    const block = new RegExp(`(<!-- generated: ${name} -->\n)[^]*?(<!-- end generated -->)`);
    expect(text).toMatch(block);
    text = text.replace(block, (_, start, end) => `${start}${content}\n${end}`);
  }
  await expect(text).toMatchFileSnapshot(`../${page}`);
}

describe('generated tables are current', () => {
  test.each(suiteIds)('%s', async (id) => {
    const scenarios = clientSuiteIds.includes(id) && { [`${id}-scenarios`]: await scenarioTable(id) };
    await expectGenerated(`docs/${id}.md`, { [id]: await coverageTable(id), ...scenarios });
  });
  test('README', async () => expectGenerated('README.md', { suites: await suitesTable() }));
});

test('check ids are permanent: the frozen list can only grow', async () => {
  const frozen = readFileSync('tests/check-ids.txt', 'utf8').split('\n').filter(Boolean);
  const current = (await listChecks()).map(({ id }) => id).sort();

  expect(frozen.filter((id) => !current.includes(id))).toEqual([]);
  await expect(`${current.join('\n')}\n`).toMatchFileSnapshot('check-ids.txt');
});

test('every relative link in the docs leads to a file', () => {
  const pages = [
    'README.md',
    ...readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const broken = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .filter(([, path]) => !existsSync(join(dirname(page), path)))
      .map(([, path]) => `${page}: ${path}`),
  );

  expect(broken).toEqual([]);
});

test('the architecture page names every main folder, and none that is gone', () => {
  const named = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/`([a-z][\w/-]*\/)`/g)].map(
    ([, path]) => path,
  );
  const folders = ['runner', 'suites', 'mocks'].flatMap((top) =>
    readdirSync(top, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !(top === 'suites' && suiteIds.includes(entry.name)))
      .map(({ name }) => `${top}/${name}/`),
  );

  expect(named).toEqual(expect.arrayContaining(folders));
  expect(named.filter((path) => !existsSync(path))).toEqual(['suites/SUITE/']);
});
