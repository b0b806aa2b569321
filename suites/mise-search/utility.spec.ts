import { expect, fail, setUp, untested, type Reply } from '../harness/index.js';
import { check } from './suite.js';
import { ask, isRedirect, pathsOf } from './utilities.js';

const UTILITIES = {
  documentation: {
    promise: 'an IEPD or a schema',
    signs: /schema|\.xsd\b|iepd/i,
  },
  rendering: {
    promise: 'a stylesheet',
    signs: /XSL\/Transform|\.(xslt?|css)\b|^text\/css/i,
  },
  specification: { promise: 'the specification', signs: /search\W+(and\W+)?retriev/i },
} as const;

/** Zip, gzip, PDF and Word, by their first bytes. */
const PACKAGES = ['504b', '1f8b', '25504446', 'd0cf11e0'];
/** In markup or JSON, a whole URL other than a namespace of the W3C, or a path by itself. */
const LINK = /\b(href|url|link)["']?\s*[=:]|https?:\/\/(?!www\.w3\.org)|^\s*[\w.-]*\/[\w./-]+\s*$/i;
/** What comes when the path is taken for a search. */
const FEED = /<(\w+:)?feed[\s>]/;

/** An endpoint provides something by sending it, or by redirecting to it. */
function expectProvided(response: Reply): void {
  if (isRedirect(response)) {
    expect(response).toHaveHeader('Location');
    return;
  }
  expect(response).toHaveStatus(200);
  expect(response.body.length, 'the size of the body').toSatisfy((size) => size > 0, 'some content');
}

for (const name of ['documentation', 'rendering', 'specification'] as const) {
  const { promise, signs } = UTILITIES[name];
  const paths = pathsOf(name);

  check(`${name}-is-provided`, [`utility.${name}`], async ({ mise }) => {
    expectProvided(await ask(mise, paths));
  });

  check(`${name}-has-content`, ['utility.content'], async ({ mise }) => {
    const response = await ask(mise, paths);
    await setUp(`get the ${name}`, () => expectProvided(response));

    const [start, text] = [response.body.toString('hex', 0, 4), response.text()];

    if (isRedirect(response) || PACKAGES.some((magic) => start.startsWith(magic))) return;
    const isFeed = response.mediaType === 'application/atom+xml' || FEED.test(text.slice(0, 200));
    // Every feed has a link, so that one proves nothing.
    const leadsOn = !isFeed && LINK.test(text);
    if (!leadsOn && !signs.test(`${response.mediaType} ${text.replaceAll('XMLSchema-instance', '')}`))
      fail(`expected ${promise}, an archive or a link, got ${response.excerpt()}`, response);
  });
}

check('utilities-cover-every-type', ['utility.every-type'], async ({ mise }) => {
  const replies: Reply[] = [];

  for (const type of ['noa', 'ian', 'loa']) {
    for (const name of ['documentation', 'rendering']) replies.push(await ask(mise, pathsOf(name, type)));
  }

  for (const response of replies) if (response.status !== 403) expectProvided(response);
  const forbidden = replies.find(({ status }) => status === 403);
  if (forbidden) untested(`${forbidden.url.pathname} answers 403: give credentials that may search every type`);
});

check('utilities-need-credentials', ['utility.secured'], async ({ mise, callers }) => {
  for (const name of Object.keys(UTILITIES)) {
    await setUp(`get the ${name}`, async () => expectProvided(await ask(mise, pathsOf(name))));

    const response = await ask(callers.anonymous(), pathsOf(name));

    // A redirect may lead to a login page.
    if (!isRedirect(response)) expect(response).toHaveStatus('4xx');
  }
});
