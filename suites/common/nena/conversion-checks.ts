/** The checks of `conversionRequirements`, which a suite declares for each of its operations. */
import { expect, fail, setUp, untested, type DeclareCheck, type Reply } from '../../harness/index.js';
import { textIn, type ConversionClient, type Operation } from './conversion.js';
import type { conversionRequirements } from './conversion-requirements.js';

/** Beyond the range of any street, and still within the six digits of an address number. */
export const NO_SUCH_NUMBER = 987_653;

/** Like no real name, and with no letter of a planted one, so that a service which forgives misspellings finds nothing. */
export const NO_SUCH_STREET = 'Yuwuyjwuhyuwy';

type Document<Fixtures, Result = string> = (fixtures: Fixtures) => Result | Promise<Result>;

export interface OperationUnderTest<Fixtures> {
  /** Starts the names of its checks. */
  label: string;
  operation: Operation;
  client(fixtures: Fixtures): ConversionClient;
  /** One that the target converts. */
  good: Document<Fixtures>;
  /** A well-formed one in the target's area, for which it has nothing. */
  absent?: Document<Fixtures>;
  /** From the user's options, with the name of the option for when it is not set. */
  referred: [option: string, document: Document<Fixtures, string | undefined>];
  unserved: [option: string, document: Document<Fixtures, string | undefined>];
  /** Whether the operation's table has 454. */
  lists454: boolean;
}

/** The same string, with the escapes that other JSON writers use. */
function escapedOtherwise(document: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(document)
    .replace(/[<>&\u0080-\uffff]/g, escape)
    .replaceAll('/', '\\/');
}

const cutShort = (document: string): string =>
  document.includes('</') ? document.slice(0, document.lastIndexOf('</')) : '<unclosed>';

/** Call it from a spec file. */
export function checkOperation<Fixtures>(
  check: DeclareCheck<keyof typeof conversionRequirements, Fixtures>,
  { label, operation, client, good, absent, referred, unserved, lists454 }: OperationUnderTest<Fixtures>,
): void {
  const send = (fixtures: Fixtures, document: string): Promise<Reply> => client(fixtures).send(operation, document);

  async function converted(fixtures: Fixtures): Promise<{ document: string; reply: Reply }> {
    const document = await good(fixtures);
    const reply = await send(fixtures, document);
    await setUp('convert a known location', () => expect(reply).toHaveStatus(200));
    return { document, reply };
  }

  check(`${label}-takes-a-json-string`, ['request.json-string'], async (fixtures) => {
    const document = await good(fixtures);

    for (const body of [JSON.stringify(document), escapedOtherwise(document)]) {
      const reply = await client(fixtures).post(operation, body);

      expect(reply, operation.name).toHaveStatus(200);
      expect(textIn(reply, operation.member), operation.member).toBePresent();
    }
  });

  check(`${label}-answers-in-xml`, ['answer.xml'], async (fixtures) => {
    const { reply } = await converted(fixtures);

    expect(reply).toHaveMediaType('application/xml');
    reply.xml();
  });

  check(`${label}-answer-has-its-member`, ['answer.member'], async (fixtures) => {
    const { reply } = await converted(fixtures);

    const isJson = reply.text().trimStart().startsWith('{');
    const holder = isJson
      ? undefined
      : [reply.xml(), ...reply.xml().elements].find((each) => each.is(`*:${operation.member}`));
    if (holder?.elements.length)
      fail(`${operation.member} holds elements, where it should hold the document as text`, reply);
    const text = isJson ? (reply.json() as Record<string, unknown>)[operation.member] : holder?.text;
    expect(text, `the member ${operation.member}`).toMatch(/\S/, 'the converted document');
  });

  if (absent)
    check(`${label}-finds-nothing`, ['status.468'], async (fixtures) => {
      const reply = await send(fixtures, await absent(fixtures));

      if (reply.status === 307) expect(reply).toHaveHeader('Location');
      else expect(reply).toHaveStatus(468);
    });

  check(`${label}-refers`, ['status.307'], async (fixtures) => {
    const document =
      (await referred[1](fixtures)) ?? untested(`needs a location that the target refers: set options.${referred[0]}`);

    const reply = await send(fixtures, document);

    expect(reply).toHaveStatus(307);
    expect(expect(reply).toHaveHeader('Location'), 'Location').toSatisfy((location) => {
      const other = URL.parse(location, reply.url.href);
      return !!other && /^https?:$/.test(other.protocol) && other.href !== reply.url.href;
    }, "another service's HTTP URI");
  });

  check(`${label}-knows-no-service`, ['status.469'], async (fixtures) => {
    const document =
      (await unserved[1](fixtures)) ?? untested(`needs a location with no known service: set options.${unserved[0]}`);

    expect(await send(fixtures, document)).toHaveStatus(469);
  });

  check(`${label}-refuses-what-it-cannot-read`, ['errors.refused'], async (fixtures) => {
    const { document } = await converted(fixtures);

    expect(await send(fixtures, cutShort(document)), 'XML that is cut short').toHaveStatus('4xx');
    expect(await send(fixtures, 'This is not XML.'), 'text that is not XML').toHaveStatus('4xx');
    expect(await send(fixtures, ''), 'an empty document').toHaveStatus('4xx');
    expect(await client(fixtures).post(operation, '42'), 'a JSON number').toHaveStatus('4xx');
  });

  if (!lists454) return;
  check(`${label}-malformed-is-454`, ['status.454'], async (fixtures) => {
    const { document } = await converted(fixtures);

    expect(await send(fixtures, cutShort(document)), 'XML that is cut short').toHaveStatus(454);
  });
}
