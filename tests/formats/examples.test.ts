import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { ZipFile } from 'yazl';
import { InputError } from '../../formats/errors.js';
import { judgeExamples } from '../../formats/examples/index.js';

const judge = async (content: string | Uint8Array) =>
  (await judgeExamples(Buffer.from(content), { path: 'spec' })).examples;
const text = (...lines: string[]) => lines.join('\n');
/** For each example: its first line, then the line and rule of each error. */
const outline = async (content: string | Uint8Array) =>
  (await judge(content)).map(({ line, findings }) =>
    [line, ...findings.filter(({ level }) => level === 'error').map((each) => `${each.line}:${each.rule}`)].join(' '),
  );

describe('finding examples', () => {
  test('in HTML: blocks, line breaks, cells and links', async () => {
    const page = text(
      '<!DOCTYPE html><p>A &lt;link&gt; element. <!-- <pre>&lt;a&gt;&lt;/b&gt;</pre>',
      '--></p><pre><code>&lt;a&gt;',
      '&nbsp;<span>&lt;b&gt;</span>x &amp; y&lt;/b&gt;',
      '&lt;/a&gt;</code></pre>',
      '<table><tr><td>&lt;c&gt;<br>&lt;d/&gt;<br>&lt;/ c&gt;</td><td>https://h.example/search/pos?num=x</td></tr></table>',
      '<a href="https://h.example/search/pos?num=1&amp;nun=2">this search</a>',
      '<a href="https://h.example/search/noa">https://h.example/search/noa</a>',
    );
    expect(await outline(page)).toEqual([
      '2 3:well-formed',
      '5 5:url-value',
      '5 5:well-formed',
      '6 6:url-parameter',
      '7',
    ]);
  });

  test('in Markdown: fences, quotes, indented and inline code, but no program', async () => {
    const page = text(
      ...['# T', '```http', 'HTTP/1.1 200 OK', '', '<a><b></a>', '```'],
      ...['> ~~~json', '> {"a": 1,}', '> ~~~', ''],
      ...['    <c>', '      <d e=f/>', '    </c>', ''],
      ...['Send `{"a": 1}` or `<e>1</e>`.', '```js', '{a: 1}', '```'],
    );
    expect(await outline(page)).toEqual(['5 5:well-formed', '8 8:json-syntax', '11 12:well-formed', '15', '15']);
  });

  test('prose that only mentions markup has none', async () => {
    const page = text(
      'MISE uses `<link>` and <id>.',
      '<link> elements come first, and each ends with </link>',
      '<S-124:Dataset>',
      '[12, 13]',
      '{add xref} and GET/POST, or GET and/or PUT.',
      'openapi: a format',
      'See https://www.google.com/search?q=a and https://github.com/o/r/list/ and http://www.w3.org/2005/Atom.',
    );
    expect(await judge(page)).toEqual([]);
  });

  test('an example that never closes takes neither the prose nor the next example', async () => {
    const page = text('<?xml version="1.0"?>', '<a>', '<b/>', 'Here is R & D.', '<?xml version="1.0"?>', '<a/>');
    expect(await outline(page)).toEqual(['1 2:well-formed', '5']);
  });

  const saved = text('Café', '<ship b=“c”>', '…', '</ ship>');
  test.each([
    ['UTF-8 with a mark and CRLF', Buffer.from(`\uFEFF${saved.replaceAll('\n', '\r\n')}`)],
    ['UTF-16LE', Buffer.from(`\uFEFF${saved}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${saved}`, 'utf16le').swap16()],
    ['windows-1252', Buffer.from('Caf\xE9\r<ship b=\x93c\x94>\r\x85\r</ ship>', 'latin1')],
  ])('saved as %s', async (_name, bytes) => {
    expect(await outline(bytes)).toEqual(['2 2:well-formed 4:well-formed']);
    expect(await judge(bytes)).toEqual(await judge(saved));
  });

  test.each([
    ['%PDF-1.7', /PDF/],
    ['PK\x03\x04 cut short', /\.docx/],
    ['ab\0\0cd', /not text/],
  ])('%j is refused by its cause', async (content, cause) => {
    await expect(judge(content)).rejects.toThrow(InputError);
    await expect(judge(content)).rejects.toThrow(cause);
  });
});

describe('stepping over slips', () => {
  test('every XML slip is reported in one pass', async () => {
    const page = text('<?xml version=“1.0”?>', '<a b=c>', '<d>R & D</d>', '<name>1 < 2</nmae>', '<p:e/>', '</ a>');
    expect(await outline(page)).toEqual([`1 ${[1, 2, 3, 4, 4, 5, 6].map((line) => `${line}:well-formed`).join(' ')}`]);
  });

  test.each(['…', '...', '...snip...', '[... next 9 records]', '<!-- ... -->'])('%s is no error', async (elision) => {
    const [example] = await judge(text('<?xml version="1.0"?>', '<a>', '<p:b/>', elision, '</a>'));
    expect(example!.findings.filter(({ level }) => level === 'error')).toEqual([]);
    expect(example!.findings).toContainEqual(expect.objectContaining({ rule: 'example-prefix', line: 3 }));
  });

  test.each([
    '{"a": 1, ...}',
    '{..., "a": [...], "b": …}',
    '["1", …, "9"]',
    '{"a": "1"\n...\n"b": {...}}',
    '{"a": [{"b": 1},\n...',
  ])('%j is no error', async (json) => {
    expect(await outline(text('```', json, '```'))).toEqual(['2']);
  });

  test('curly quotes in JSON are reported once, and the body is still judged', async () => {
    const page = text('Reply:', '{', '“count”: “one”,', '“totalCount”: 1,', '“transactions”: []', '}');
    const [example] = await judge(page);
    expect(example!.findings.filter(({ rule }) => rule === 'json-syntax')).toMatchObject([{ line: 3 }]);
    expect(example!.findings.filter(({ rule }) => rule !== 'json-syntax')).toContainEqual(
      expect.objectContaining({ line: 3, level: 'error' }),
    );
  });

  test('a wrapped line in OpenAPI is reported, and so is what follows it', async () => {
    const page = text(
      ...['The API:', 'openapi: 3.0.2', 'info:', '  title: A long', 'title', "  version: '1'", 'paths:', '  /a:'],
      ...['    get:', '      responses:', "        '200':", "          $ref: '#/nowhere'", 'Prose again.'],
    );
    expect(await outline(page)).toEqual([expect.stringMatching(/^2 5:yaml-syntax 12:\S+$/)]);
  });
});

test.each([
  ['https://h.test/x/search/pos?VesselName=A%20B&start=2020-01-01T00:00:00Z.', []],
  ['<https://h.test/retrieve/<type>?entityid=<eid>&recordid={id}>', []],
  ['https://h.test/search/pos?ulat=91&end=soon', ['url-value', 'url-value']],
  ['https://h.test/search/noa?num=3', ['url-parameter']],
  ['https://h.test/search/pos?constructor=3', ['url-parameter']],
  ['https://h.test/search/pos? vesselname=A', ['url-space', 'url-spelling']],
  ['MISE: PUT update/noa', ['url-path']],
  ['MISE: POST /publish/pos', ['url-method']],
  ['MISE at https://mise.example/serch/pos', ['url-path']],
  ['S-124 Sub-path: subscribe/{id}/', []],
  ['S-124 Sub-path: news/', ['url-path']],
  ['S-124, base URL: https://nw.gov/api/ as in https://nw.gov/api/lists/', ['url-path']],
  ['https://h.test/SpatialInterface/v1/transactions/since?timeLapse=60', []],
  ['https://h.test/SpatialInterface/v1/transactions?limit=ten&page=2', ['url-value', 'url-parameter']],
  ['https://h.test/SpatialInterface/v1/layers', ['url-path']],
  ['SIv2: .../subscribers/{id}/rollback', ['url-path']],
])('the URL in %s gives %j', async (line, rules) => {
  expect((await judge(line)).map(({ findings }) => findings.map(({ rule }) => rule))).toEqual([rules]);
});

test('a .docx is read by heading and paragraph, with tables and without deletions', async () => {
  const run = (words: string) => `<w:r><w:t>${words.replaceAll('<', '&lt;')}</w:t></w:r>`;
  const paragraph = (...runs: string[]) => `<w:p>${runs.join('')}</w:p>`;
  const heading = (words: string) => paragraph('<w:pPr><w:pStyle w:val="berschrift1"/></w:pPr>', run(words));
  const body = [
    heading('Replies'),
    paragraph(run('For example:')),
    paragraph(run('<ship'), run('>'), '<w:del><w:r><w:delText>&lt;gone></w:delText></w:r></w:del>'),
    paragraph(`<w:ins>${run('<b/>')}</w:ins>`, '<w:r><w:br/></w:r>', run('</ ship>')),
    heading('Requests'),
    `<w:tbl><w:tr><w:tc>${paragraph(run('URI'))}</w:tc><w:tc>${paragraph(run('https://h.test/search/pos?x=1'))}</w:tc></w:tr></w:tbl>`,
  ];
  const part = (root: string, content: string) =>
    Buffer.from(
      `<w:${root} xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">${content}</w:${root}>`,
    );
  const zip = new ZipFile();
  zip.addBuffer(part('document', `<w:body>${body.join('')}</w:body>`), 'word/document.xml');
  zip.addBuffer(
    part('styles', '<w:style w:styleId="berschrift1"><w:name w:val="heading 1"/></w:style>'),
    'word/styles.xml',
  );
  zip.end();
  const docx = await buffer(zip.outputStream);
  expect(await outline(docx)).toEqual(['3 5:well-formed', '8 8:url-parameter']);
  expect((await judge(docx)).map(({ place }) => place)).toEqual(['"Replies", paragraph 2', '"Requests", paragraph 2']);
});
