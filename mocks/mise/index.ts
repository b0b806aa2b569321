import { MISE } from '../../formats/mise/namespaces.js';
import { MISE_PROFILES, RECORDSET_EDITION, TRUST_FABRIC } from '../../formats/mise/profiles.js';
import { schemaInFolder } from '../../formats/xml/schema-folder.js';
import type { MockContext, MockDefinition, Service } from '../host/definition.js';
import { Credentials, sessionSecret } from './core/authentication.js';
import { Documents } from './core/documents.js';
import type { Core } from './core/index.js';
import { Links } from './core/links.js';
import { loadFiles, loadSamples } from './core/loading.js';
import { overview } from './core/overview.js';
import { Records } from './core/record.js';
import { Repository } from './core/repository.js';
import { Requests } from './core/request.js';
import { Router } from './core/routes.js';
import { headerSecurity, type Security } from './core/security.js';
import { FORMAT } from './core/tables.js';
import { publishEndpoints } from './publish/index.js';
import { searchEndpoints } from './search/index.js';
import { RecordsetRepository } from './search/reference/recordset.js';
import { targets } from './targets.js';

async function securityOf(context: MockContext, requests: Requests): Promise<Security> {
  // Every profile has these parts, since any variant may be asked for in any profile.
  const credentials = context.parts.add(new Credentials(context.clock, sessionSecret(context)));
  if (!TRUST_FABRIC.includes(context.profile)) return headerSecurity(context, requests, credentials);
  // The signature library is slow to load, so only the profile that needs it pays for that.
  return (await import('./security/index.js')).trustFabricSecurity(context, requests);
}

function coreOf(context: MockContext, requests: Requests, security: Security): Core {
  const { parts, clock, store, limits, profile, schemas, basePath } = context;
  const officialPosition = schemas ? schemaInFolder(schemas, MISE.posex, 'Message') : undefined;
  const records = parts.add(new Records(clock));
  const repository = RECORDSET_EDITION.includes(profile)
    ? new RecordsetRepository(clock, store)
    : new Repository(clock, store);
  return {
    clock: parts.add(clock),
    store,
    limits,
    requests,
    entitlement: security.entitlement,
    documents: parts.add(new Documents(records, officialPosition)),
    records,
    repository: parts.add(repository),
    links: parts.add(new Links()),
    router: parts.add(new Router(basePath, security.authentication, security.refusals)),
  };
}

async function open(context: MockContext): Promise<Service> {
  const requests = context.parts.add(new Requests());
  const security = await securityOf(context, requests);
  const core = coreOf(context, requests, security);
  const { router } = core;
  router.mount({ ...publishEndpoints(context, core), ...searchEndpoints(context, core), ...security.endpoints });
  return {
    ...overview(context, core),
    serve: (request, connection) => router.serve(request, connection),
    serveCleartext: (request, connection) => router.serveCleartext(request, connection),
    prepare: async () => security.prepare?.(),
    clear() {
      security.endSessions?.();
      context.store.run('DELETE FROM records');
    },
    loadSamples: () => loadSamples(core),
    load: (paths) => loadFiles(core, paths),
    targets: (url) => targets(context, security, url),
  };
}

export const mise: MockDefinition = {
  name: 'mise',
  title: 'MISE Publish and Search/Retrieve',
  profiles: MISE_PROFILES,
  format: FORMAT,
  asksForClientCertificate: (profile) => TRUST_FABRIC.includes(profile),
  readsXml: true,
  variants: async () => (await import('./variants.js')).variants,
  open,
};
