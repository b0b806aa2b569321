/** The faults and dialects of what the conversion services share, for the requirements in suites/common/nena/conversion-requirements.ts. */
import { defineVariants, withChoices, type Variant } from '../../../host/variant.js';
import type { Alteration, PartClass } from '../../../host/parts.js';
import { problem, status } from '../../../host/responses.js';
import type { Reason } from './refusal.js';
import { versionsVariants } from './versions.js';
import { xmlResponse, type Wire } from './wire.js';

const answering =
  (reason: Reason, code: number): Alteration<Wire> =>
  (wire) => ({
    refusal: (refusal, location) =>
      refusal.reason === reason ? problem(code, refusal.message) : wire.refusal(refusal, location),
  });

const inJson: Wire['wrap'] = (document, { member }) => Response.json({ [member]: document });

/** `OwnWire` is the service's subclass of `Wire`. */
export function wireVariants(service: 'gcs' | 'mcs', OwnWire: PartClass<Wire>): Variant[] {
  const { fault, dialect } = defineVariants(`nena-${service}`, [OwnWire], `${service}-`);
  const variants = [
    ...versionsVariants(service, OwnWire),
    fault('wants-bare-xml', 'request.json-string', 'The body is read as XML, not as a JSON string.', () => ({
      unwrap: (body) => body,
    })),
    fault(
      'unescapes-by-hand',
      'request.json-string',
      'Only quotes and new lines in the JSON string are unescaped.',
      () => ({
        unwrap: (body) => body.slice(1, -1).replaceAll('\\"', '"').replaceAll('\\n', '\n'),
      }),
    ),
    fault('always-json', 'answer.xml', 'The answer is JSON, even when XML is asked for.', () => ({ wrap: inJson })),
    fault('answer-is-bare', 'answer.member', 'The converted document is the whole answer.', () => ({
      wrap: xmlResponse,
    })),
    fault('member-is-misnamed', 'answer.member', "The answer's member is called result.", (wire) => ({
      wrap: (document, reply) => wire.wrap(document, { ...reply, member: 'result' }),
    })),
    fault('not-found-is-404', 'status.468', 'An address that is not found gets 404.', answering('not-found', 404)),
    fault('not-found-is-454', 'status.468', 'An address that is not found gets 454.', answering('not-found', 454)),
    fault(
      'no-service-is-468',
      'status.469',
      'A location with no known service gets 468.',
      answering('no-service', 468),
    ),
    fault('referral-has-no-location', 'status.307', 'A 307 has no Location.', answering('referred', 307)),
    fault('referral-is-302', 'status.307', 'A referral is a 302, which turns a POST into a GET.', (wire) => ({
      refusal: (refusal, location) => (location ? status(302, { Location: location }) : wire.refusal(refusal)),
    })),
    fault('malformed-is-500', 'errors.refused', 'A malformed document gets 500.', answering('malformed', 500)),
    fault(
      'malformed-is-200',
      'errors.refused',
      'A malformed document gets 200 and an error text.',
      answering('malformed', 200),
    ),
    fault('malformed-is-400', 'status.454', 'A malformed document gets 400.', answering('malformed', 400)),

    dialect(
      'answer-in-cdata',
      'The document is in a CDATA section, under a root with another name and a namespace.',
      () => ({
        wrap: (document, { member }) =>
          xmlResponse(
            `<r:Reply xmlns:r="urn:example:reply">\n <r:${member}>\n<![CDATA[${document.replaceAll(']]>', ']]]]><![CDATA[>')}]]>\n </r:${member}>\n</r:Reply>`,
          ),
      }),
    ),
    dialect('answer-by-accept', 'The answer is JSON unless Accept asks for XML.', (wire) => ({
      wrap: (document, reply) =>
        (reply.request.headers.get('accept')?.includes('xml') ? wire.wrap : inJson)(document, reply),
    })),
    dialect('paths-are-unversioned', 'The operations are beside Versions, with no v1.', () => ({ prefix: () => '' })),
    dialect('refusals-are-empty', 'A refusal has no body.', (wire) => ({
      refusal: (refusal, location) => new Response(null, wire.refusal(refusal, location)),
    })),
  ];
  return withChoices(variants, { [`${service} answer`]: /-answer-(in|by)-/ });
}
