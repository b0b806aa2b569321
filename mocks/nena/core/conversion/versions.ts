/** The `Versions` entry point that every i3 web service has. */
import { defineVariants, type Variant } from '../../../host/variant.js';
import type { PartClass } from '../../../host/parts.js';

const reply = (body: unknown): Response => Response.json(body);

export const versionsResponse = (): Response =>
  reply({ fingerprint: 'Plumbline reference mock', versions: [{ major: 1, minor: 0 }] });

/** The variants for the requirements in suites/common/nena/versions.ts. `Owner` is the service's class that answers `Versions`. */
export function versionsVariants(service: string, Owner: PartClass<{ versions(): Response }>): Variant[] {
  const { fault, dialect } = defineVariants(`nena-${service}`, [Owner], `${service}-versions-`);
  const answer = (versions: () => Response) => () => ({ versions });
  const broken = (id: string, key: string, description: string, make: () => Response): Variant =>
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
