import { MISE } from '../../formats/mise/namespaces.js';
import { MISE_PROFILES, TRUST_FABRIC } from '../../formats/mise/profiles.js';
import { schemaInFolder } from '../../formats/xml/schema-folder.js';
import { defineMock, together, type MockContext, type MockDefinition, type Service } from '../host/definition.js';
import { authentication, sessionSecret } from './core/authentication.js';
import { documents } from './core/documents.js';
import { entitlement } from './core/entitlement.js';
import { feeds } from './search/reference/feed.js';
import { loadFiles, loadSamples } from './core/loading.js';
import { matching } from './search/reference/matching.js';
import { notingBreaches, overview } from './core/overview.js';
import type { Parts } from './parts.js';
import { publishing } from './publish/reference/publishing.js';
import { queries } from './search/reference/query.js';
import { records } from './core/record.js';
import { recordsetEdition } from './search/reference/recordset.js';
import { repository } from './core/repository.js';
import { requestReading } from './core/request.js';
import { routing } from './core/routes.js';
import { searching } from './search/reference/searching.js';
import { FORMAT } from './core/tables.js';
import { securityOf, targets } from './targets.js';
import { updating } from './publish/reference/updating.js';
import { utilities } from './search/reference/utilities.js';

async function open(context: MockContext, live: Parts): Promise<Service<Parts>> {
  const security = await securityOf(context);
  const officialPosition = context.schemas ? schemaInFolder(context.schemas, MISE.posex, 'Message') : undefined;
  const secret = sessionSecret(context);
  const common = (): object => ({
    now: () => context.clock.now(),
    ...routing(context, live),
    ...requestReading(live),
    ...authentication(context, live, secret),
    ...entitlement(live),
    ...documents(live, officialPosition),
    ...records(live),
    ...repository(context, live),
    ...publishing(live),
    ...updating(live),
    ...queries(live),
    ...matching(context, live),
    ...searching(live),
    ...feeds(live),
    ...utilities(live),
  });
  return {
    ...overview(context, live),
    reference: () =>
      together(security.parts, recordsetEdition(context), notingBreaches)(common() as Parts, live) as Parts,
    clear() {
      security.endSessions?.();
      context.store.run('DELETE FROM records');
    },
    loadSamples: () => loadSamples(live),
    load: (paths) => loadFiles(live, paths),
    targets: (url) => targets(context, security, url),
  };
}

export const mise: MockDefinition = defineMock<Parts>({
  name: 'mise',
  title: 'MISE Publish and Search/Retrieve',
  profiles: MISE_PROFILES,
  format: FORMAT,
  asksForClientCertificate: (profile) => TRUST_FABRIC.includes(profile),
  readsXml: true,
  variants: async () => (await import('./variants.js')).variants,
  open,
});
