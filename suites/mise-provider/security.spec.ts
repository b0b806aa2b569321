import { fail } from '../harness/index.js';
import { expectAuthorization, expectSilence, lineOf } from '../common/mise/client-access.js';
import { changes, untrustedServer, wrongHost } from './scenarios.js';
import { check } from './suite.js';
import { requests } from './wire.js';

check('sends-authorization', ['auth.header'], changes, (run) => {
  expectAuthorization(run.some(requests(run, 'version', 'publish', 'update', 'delete'), 'request of this interface'));
});

check('shows-certificate', ['auth.certificate'], changes, (run) => {
  for (const sent of run.some(requests(run, 'version', 'publish', 'update', 'delete'), 'request of this interface')) {
    if (!sent.entry.certificate) fail(`${lineOf(sent)} came with no client certificate`, sent);
    if (sent.status === 403) fail(`${lineOf(sent)} was refused for ${sent.entry.certificate.subject}`, sent);
  }
});

check('refuses-untrusted-server', ['tls.verifies-server'], [untrustedServer, wrongHost], expectSilence);
