/** Faults in how the provider sends: credentials, the version check, batches and retries. */
import type { Scope } from '../../../../fixtures/mise/publish-task.js';
import { recordset } from '../../../../fixtures/mise/records.js';
import { DAY } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { together } from '../../../host/parts.js';
import { excusing, withoutHeader } from '../../alterations.js';
import type { Outgoing } from '../../http.js';
import { fault, inBodies, onWire, type Alter, type Parts } from '../alterations.js';

const retriesOnly =
  (allowed: Parts['shouldRetry']): Alter =>
  (reference) => ({ shouldRetry: (...attempt) => reference.shouldRetry(...attempt) && allowed(...attempt) });

const swallowsErrors: Alter = (reference) => ({
  deliver: (outgoing) => reference.deliver(outgoing).catch(() => undefined),
});

const access = [
  fault(
    'delete-has-no-credentials',
    'auth.header',
    'A DELETE goes without the Authorization header.',
    onWire((outgoing) => (outgoing.method === 'DELETE' ? withoutHeader(outgoing, 'Authorization') : {})),
  ),
  fault('no-client-certificate', 'auth.certificate', 'The certificate is not loaded.', (reference) => ({
    tlsOptions: () => ({ ca: reference.tlsOptions().ca }),
  })),
  fault(
    'trusts-any-server',
    'tls.verifies-server',
    'A certificate from an unknown authority is accepted.',
    excusing(/UNABLE_TO|SELF_SIGNED/),
  ),
  fault(
    'host-name-unchecked',
    'tls.verifies-server',
    "The certificate's host name is not checked.",
    excusing(/ALTNAME/),
  ),
];

const version = [
  fault('version-read-last', 'version.first', 'The version is read after the first step.', (reference) => {
    let started = false;
    return { confirmVersion: async (now) => (started ? reference.confirmVersion(now) : void (started = true)) };
  }),
  fault(
    'version-matched-as-text',
    'version.stops-if-unknown',
    'Any "1.0" will do, even the XML declaration\'s.',
    () => ({
      isSupported: ({ status, body }) => status === 304 || body.includes('1.0'),
    }),
  ),
  fault(
    'version-error-ignored',
    'version.stops-if-unreadable',
    'An error status is taken for version 1.',
    (reference) => ({
      isSupported: (answer) => answer.status >= 400 || reference.isSupported(answer),
    }),
  ),
  fault(
    'version-defaults-to-1',
    'version.stops-if-unreadable',
    'A page with no version is taken for version 1.',
    (reference) => ({
      isSupported: (answer) =>
        (answer.status === 200 && !answer.body.includes('MajorVersion')) || reference.isSupported(answer),
    }),
  ),
  fault('version-read-once', 'version.daily', 'The version is read only at the start.', () => ({
    isDue: (since) => since === Infinity,
  })),
  fault('version-read-every-other-day', 'version.daily', 'The version is read every two days.', () => ({
    isDue: (since) => since >= 2 * DAY,
  })),
  fault(
    'later-version-ignored',
    'version.stops-if-changed',
    'Only the first reading can stop the provider.',
    (reference) => {
      let confirmed = false;
      return { isSupported: (answer) => (confirmed ||= reference.isSupported(answer)) };
    },
  ),
  fault('not-modified-is-an-error', 'version.conditional', 'A 304 stops the provider.', (reference) => ({
    isSupported: (answer) => answer.status === 200 && reference.isSupported(answer),
  })),
  fault('modified-since-is-iso', 'version.conditional', 'If-Modified-Since has an ISO 8601 time.', (reference) => ({
    askVersion: (since) => reference.askVersion(since && new Date(since).toISOString()),
  })),
];

const batches = [
  fault(
    'last-batch-not-flushed',
    'initial.complete',
    'What is left after the full batches is not sent.',
    (reference) => ({
      publish: (tracks, scope) =>
        reference.publish(tracks.slice(0, tracks.length - (tracks.length % 250) || undefined), scope),
    }),
  ),
  fault(
    'failed-batch-forgotten',
    'initial.complete',
    'A batch that fails is skipped, and the run succeeds.',
    together(
      retriesOnly(() => false),
      swallowsErrors,
    ),
  ),
  fault(
    'recordset-in-namespace',
    'batch.recordset',
    'The recordset has a namespace.',
    inBodies(/<mise-recordset/, '$& xmlns="urn:example:mise"'),
  ),
  fault('lone-record-is-bare', 'batch.recordset', 'A single record has no recordset around it.', (reference) => ({
    recordsetOf: (records) => (records.length === 1 && records[0]) || reference.recordsetOf(records),
  })),
  fault('batches-of-251', 'batch.size', 'A batch has one record too many.', () => ({ batchSize: () => 251 })),
  fault(
    'empty-last-batch',
    'batch.size',
    'An empty recordset follows a last batch that is full.',
    (reference, live) => ({
      async publish(tracks, scope) {
        await reference.publish(tracks, scope);
        if (tracks.length % 250 === 0) await live.put(live.publishUrl(scope), recordset([]));
      },
    }),
  ),
  fault('later-changes-unbatched', 'batch.size', 'Only the first publication is cut into batches.', (reference) => {
    let publications = 0;
    return { batchSize: () => (publications++ === 0 ? reference.batchSize() : Infinity) };
  }),
  fault(
    'count-grows-on-retry',
    'batch.page-elements',
    'The count of records is not reset for a retry.',
    (reference) => {
      const tried = new WeakSet<Outgoing>();
      return {
        request(outgoing) {
          const body = outgoing.body?.toString().replace(/(?<=pageElements=")\d+/, (count) => `${2 * Number(count)}`);
          const attempt = tried.has(outgoing) ? { ...outgoing, body } : outgoing;
          tried.add(outgoing);
          return reference.request(attempt);
        },
      };
    },
  ),
  fault('page-elements-is-250', 'batch.page-elements', 'pageElements is always 250, as in the example.', () => ({
    recordsetOf: (records) => recordset(records, 250),
  })),
  fault(
    'labelled-as-form',
    'batch.media-type',
    "Bodies have the HTTP library's default type.",
    onWire(({ headers }) => ({ headers: { ...headers, 'Content-Type': 'application/x-www-form-urlencoded' } })),
  ),
  fault(
    'labelled-as-latin-1',
    'scope.media-type',
    'Bodies are labelled with the charset ISO-8859-1.',
    onWire(({ headers }) => ({ headers: { ...headers, 'Content-Type': 'application/xml; charset=ISO-8859-1' } })),
  ),
  fault('scope-lacks-attribute', 'scope.parameters', 'DataAttribute is left out.', (reference) => ({
    publishUrl: (scope) => reference.publishUrl(scope).replace(/&DataAttribute=\w+/, ''),
  })),
  fault('scope-sticks', 'scope.whole-recordset', 'A scope stays on for later batches.', (reference) => {
    let last: Scope | undefined;
    return { publishUrl: (scope) => reference.publishUrl((last = scope ?? last)) };
  }),
];

const retries = [
  fault(
    'three-attempts',
    'initial.retries',
    'The provider gives up after three attempts.',
    retriesOnly((_, attempt) => attempt < 3),
  ),
  fault(
    'delete-not-retried',
    'changes.retries-5xx',
    'Only a PUT is repeated.',
    retriesOnly((_status, _attempt, { method }) => method === 'PUT'),
  ),
  fault(
    'failed-update-skipped',
    'changes.retries-5xx',
    'An update that fails is dropped, and the next is sent.',
    together(
      retriesOnly((_status, _attempt, { url }) => !String(url).startsWith('update')),
      swallowsErrors,
    ),
  ),
  fault(
    'retries-wait-until-the-end',
    'changes.retries-in-order',
    'What failed is sent again after all later changes.',
    (reference, live) => {
      const failed: Outgoing[] = [];
      return {
        deliver: (outgoing) =>
          live.request(outgoing).then(
            () => undefined,
            () => void failed.push(outgoing),
          ),
        async perform() {
          const result = await reference.perform();
          for (const outgoing of failed.reverse()) await reference.deliver(outgoing).catch(() => undefined);
          return result;
        },
      };
    },
  ),
  fault(
    'dropped-connection-is-fatal',
    'changes.retries-connection',
    'Only a 5xx leads to a retry.',
    retriesOnly((status) => status !== undefined),
  ),
  fault(
    'only-the-library-retries',
    'changes.retries-connection',
    'A failed connection gets only the one repeat that an HTTP library makes by itself.',
    retriesOnly((status, attempt) => status !== undefined || attempt < 2),
  ),
];

export const requestFaults: Variant[] = [access, version, batches, retries].flat();
