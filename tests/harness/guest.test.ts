import { describe, expect, test } from 'vitest';
import { fail } from '../../suites/harness/index.js';
import { Interrupted } from '../../suites/harness/signals.js';
import { Patience } from '../../suites/harness/waiting.js';
import { readJson, tempFile } from '../support/folders.js';
import { judge } from '../support/harness.js';
import { scriptedServer } from '../support/servers.js';

describe('clean-up', () => {
  test('runs newest first after a failure, and lists what it could not remove', async () => {
    const removed = [];
    const { result, leftovers } = await judge(({ cleanup }) => {
      cleanup.add('first', () => removed.push('first'));
      cleanup.add('stuck', () => fail('locked'));
      cleanup.add('last', () => removed.push('last'));
      fail('wrong');
    });
    expect([result.message, removed]).toEqual(['wrong', ['last', 'first']]);
    expect(leftovers).toEqual([{ what: 'stuck', reason: 'locked' }]);
  });

  test('follows a write that was under way at an interruption', async () => {
    const controller = new AbortController();
    const { url, seen } = await scriptedServer((_, response) => {
      controller.abort(new Interrupted());
      response.end();
    });
    const { result, exchanges } = await judge(
      async ({ cleanup, http }) => {
        cleanup.add('it', () => http.send({ method: 'DELETE', url: 'it' }));
        await http.send({ method: 'PUT', url: 'it' });
        await http.get('it');
      },
      { url, signal: controller.signal },
    );
    expect([result.status, exchanges[0]?.response?.status]).toEqual(['untested', 200]);
    expect(seen.map(({ method }) => method)).toEqual(['PUT', 'DELETE']);
  });
});

describe('patience', () => {
  test('polls until the effect shows', async () => {
    let attempts = 0;
    expect(await new Patience().until('x', 60_000, () => (++attempts < 3 ? fail('not yet') : attempts))).toBe(3);
  });

  test('spends the deadline once for each effect', async () => {
    const patience = new Patience();
    const never = () => fail('absent');
    await expect(patience.until('x', 30, never)).rejects.toThrow('absent (still so after 30 ms');
    await expect(patience.until('x', 3_600_000, never)).rejects.toThrow('already ran out in another check');
    await expect(patience.until('y', 30, never)).rejects.toThrow('still so after 30 ms');
  });

  test('does not repeat our own bug', async () => {
    await expect(new Patience().until('x', 3_600_000, () => JSON.parse('{'))).rejects.toThrow(SyntaxError);
  });
});

describe('the hook', () => {
  const node = (script: string, ...words: string[]) => [process.execPath, '-e', script, ...words];
  const publish = (context) => context.hook('publish', '$(a); b *');

  test('gets its words, the action and the argument untouched by a shell', async () => {
    const log = tempFile('log.json', '');
    const hook = node('fs.writeFileSync(process.argv[1], JSON.stringify(process.argv.slice(2)))', log, '$HOME');
    expect((await judge(publish, { hook })).result.status).toBe('pass');
    expect(readJson(log)).toEqual(['$HOME', 'publish', '$(a); b *']);
  });

  test.each([
    ['untested', 'does not offer "publish"', { hook: node('process.exit(3)') }],
    ['untested', 'set --hook', {}],
    ['untested', '--read-only', { hook: node(''), readOnly: true }],
    ['blocked', 'exited with 4: full', { hook: node('console.error("full"); process.exit(4)') }],
    ['blocked', 'cannot run "./no-such-hook"', { hook: ['./no-such-hook'] }],
    ['blocked', 'timeouts.hookMs', { hook: node('setInterval(() => {}, 1000)'), timeouts: { hookMs: 100 } }],
  ])('leaves a check %s: %s', async (status, message, settings) => {
    expect((await judge(publish, settings)).result).toMatchObject({
      status,
      message: expect.stringContaining(message),
    });
  });
});
