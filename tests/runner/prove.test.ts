import { expect, test, vi } from 'vitest';
import { Router } from '../../mocks/mise/core/routes.js';
import { mise } from '../../mocks/mise/index.js';
import { prove } from '../../runner/prove/index.js';
import { defineSuite, expect as demand, must, section } from '../../suites/harness/index.js';
import { suites } from '../../suites/registry.js';

const alwaysAnswer = (status: number) => ({
  classes: [Router],
  alter: () => ({ serve: () => new Response(null, { status }) }),
});

test('prove finds each way in which a suite can fall short', async () => {
  const { suite, check } = defineSuite({
    id: 'mise-publish',
    title: 'A weak suite',
    document: 'Weak',
    mock: 'mise',
    profiles: mise.profiles,
    module: import.meta.url,
    requirements: section('All', { sound: must('.'), lax: must('.'), forgotten: must('.') }),
    probe: async () => ({ facts: {} }),
    fixtures: ({ http }) => http,
  });
  check('sound', ['sound'], async (http) => demand(await http.get('publish/version')).toHaveStatus(200));
  check('lax', ['lax'], async (http) => void (await http.get('publish/version')));
  vi.spyOn(suites, 'mise-publish').mockResolvedValue(suite);
  vi.spyOn(mise, 'variants').mockResolvedValue([
    { kind: 'fault', id: 'seen', requirement: 'mise-publish:sound', ...alwaysAnswer(500) },
    { kind: 'fault', id: 'unseen', requirement: 'mise-publish:lax', ...alwaysAnswer(500) },
    { kind: 'dialect', id: 'terse', ...alwaysAnswer(204) },
  ]);

  const proof = await prove({ suites: ['mise-publish'] });

  expect(proof.ok).toBe(false);
  expect(new Set(proof.suites[0]?.problems)).toEqual(
    new Set([
      'on the dialect terse, mise-publish/sound is fail (expected 200, got 204)',
      'the always-200 server was found conformant',
      'the check mise-publish/lax catches no fault',
      'the fault unseen is not caught: mise-publish/lax is pass',
      'the requirement mise-publish:forgotten has neither a check nor a reason',
      'with GET publish/version closed (header), mise-publish/lax is pass',
    ]),
  );
});
