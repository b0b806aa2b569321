/** The `Versions` entry point that every i3 web service has. */
import { variantsOf, type Variant } from '../../../host/definition.js';

const reply = (body: unknown): Response => Response.json(body);

export const versionsResponse = (): Response =>
  reply({ fingerprint: 'Plumbline reference mock', versions: [{ major: 1, minor: 0 }] });

/** The variants for the requirements in suites/nena/versions.ts. `replace` puts another answer in the service's parts. */
export function versionsVariants<Parts>(
  service: string,
  replace: (versions: () => Response, reference: Parts) => Partial<Parts>,
): Variant<Parts>[] {
  const { fault, dialect } = variantsOf<Parts>(`nena-${service}`, `${service}-versions-`);
  const answer = (make: () => Response) => (reference: Parts) => replace(make, reference);
  const broken = (id: string, key: string, description: string, make: () => Response): Variant<Parts> =>
    fault(id, `versions.${key}`, description, answer(make));
  const several = [
    { major: 2, minor: 1, vendor: 'preview' },
    { major: 1, minor: 3, serviceInfo: { requiredAlgorithms: ['EdDSA'] } },
  ];
  return [
    broken('missing', 'listed', 'Versions answers 404.', () => new Response(null, { status: 404 })),
    broken('are-text', 'schema', 'Version numbers are strings.', () =>
      reply({ versions: [{ major: '1', minor: '0' }] }),
    ),
    broken(
      'untyped',
      'media-type',
      'Versions is sent as plain text.',
      () => new Response(versionsResponse().body, { headers: { 'Content-Type': 'text/plain' } }),
    ),
    broken('omit-current', 'current', 'Versions lists only 0.1.', () => reply({ versions: [{ major: 0, minor: 1 }] })),
    dialect(
      'are-several',
      'Versions lists two, with optional members and no fingerprint.',
      answer(() => reply({ versions: several })),
    ),
  ];
}
