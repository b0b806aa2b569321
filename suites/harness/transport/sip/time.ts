import { newToken, withHeaders, type SipRequest } from '../../../../formats/sip/index.js';
import type { Context } from '../../context.js';
import { ifPossible } from '../../signals.js';

/** The Date in the answer to an OPTIONS, which SIP leaves optional (RFC 3261, 20.17). */
export async function sipDate(context: Context): Promise<string | undefined> {
  const agent = await context.sipAgent(context.target);
  const uri = agent.targetUri;
  const headers = (): Record<string, string> => ({
    From: `<${agent.address}>;tag=${newToken()}`,
    To: `<${uri}>`,
    'Call-ID': newToken(),
    CSeq: '1 OPTIONS',
  });
  const draft = (): SipRequest => withHeaders({ method: 'OPTIONS', uri, headers: [], body: '' }, headers());
  const answer = await ifPossible(() => agent.send('OPTIONS', draft)).finally(() => agent.close());
  return answer?.reply.header('date');
}
