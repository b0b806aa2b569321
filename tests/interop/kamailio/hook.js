// The hook for notifier.cfg: it publishes a state (RFC 3903). Usage: node hook.js PORT TAG-FILE state FILE
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import process from 'node:process';

const NOT_OFFERED = 3;
const [port, tagFile, action, file] = process.argv.slice(2);
if (action !== 'state') process.exit(NOT_OFFERED);

const body = JSON.stringify({ elementId: 'kamailio.example', ...JSON.parse(readFileSync(file, 'utf8')) });
const previous = readFileSync(tagFile, 'utf8');
const resource = 'sip:state@127.0.0.1';
const fields = {
  Via: `SIP/2.0/TCP 127.0.0.1;branch=z9hG4bK${randomUUID()}`,
  From: `<${resource}>;tag=hook`,
  To: `<${resource}>`,
  'Call-ID': randomUUID(),
  CSeq: '1 PUBLISH',
  Event: 'emergency-ElementState',
  ...(previous && { 'SIP-If-Match': previous }),
  'Content-Type': 'application/json',
  'Content-Length': body.length,
};
const head = Object.entries(fields).map(([name, value]) => `${name}: ${value}\r\n`);

const socket = connect(Number(port), '127.0.0.1').setEncoding('utf8');
socket.write(`PUBLISH ${resource} SIP/2.0\r\n${head.join('')}\r\n${body}`);
const [answer] = await once(socket, 'data');
socket.destroy();
const tag = answer.match(/^SIP-ETag: *(.+)$/im)?.[1];
if (!tag) throw new Error(`Kamailio did not take the state: ${answer}`);
writeFileSync(tagFile, tag);
