import { messageOf } from '../../../../formats/errors.js';
import { header, parseAddress, parseSipUri, type SipRequest } from '../../../../formats/sip/index.js';
import type { MockContext } from '../../../host/definition.js';
import type { Authentication } from '../../core/authentication.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import type { Link } from './link.js';
import { SipRefusal } from './model.js';

/** Who sent a request. */
export class Identifying {
  constructor(
    private readonly context: MockContext,
    private readonly authentication: Authentication,
  ) {}

  /** The name in the client's certificate or, where the mock has no TLS, the host in From. */
  requesterOf(request: SipRequest, { options: { connection, requester } }: Link): string {
    if (requester !== undefined) return requester;
    if (!this.context.certificates)
      return parseSipUri(parseAddress(header(request, 'From')).uri)?.host ?? CLIENT_NAMES.main;
    if (connection.cleartext) throw new SipRefusal(403, 'Use TLS, or start the mock with --http.');
    try {
      return this.authentication.authenticate(connection);
    } catch (error) {
      throw new SipRefusal(403, messageOf(error));
    }
  }
}
