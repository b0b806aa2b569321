/** The subscriber's side of one subscription (RFC 6665). It judges nothing, and keeps all that arrives. */
import { setTimeout as pause } from 'node:timers/promises';
import {
  branchOf,
  header,
  headerList,
  newToken,
  parseAddress,
  parseParameterised,
  parseSipUri,
  tagOf,
  withHeaders,
  type HeaderChanges,
  type SipMessage,
  type SipParameters,
  type SipRequest,
  type SipResponse,
} from '../../../../formats/sip/index.js';
import type { Call, Received, SipAgent } from './agent.js';

export interface Notification extends Received<SipRequest> {
  /** From Subscription-State, in lower case. */
  state: string;
  parameters: SipParameters;
}

interface Dialog {
  tag?: string;
  uri: string;
  routes: string[];
}

/** What another process needs to end a subscription. */
export interface SavedSubscription {
  name: string;
  fields: HeaderChanges;
  callId: string;
  tag: string;
  dialog?: Dialog;
  /** A first SUBSCRIBE has gone out, and nothing has come back. */
  isUnanswered: boolean;
}

const MOST_NOTIFICATIONS = 10_000;
const MOST_CHARACTERS = 128 * 1024 * 1024;

export class Subscription implements Call {
  readonly agent: SipAgent;
  readonly tag: string;
  readonly notifications: Notification[] = [];
  /** The status that the next NOTIFY gets. */
  answer = 200;
  reproduction = '';
  /** The latest SUBSCRIBE that was answered. */
  sent: SipRequest | undefined;
  /** Hears of each change to `saved`, before any request that depends on it. It gets nothing once all is over. */
  onChange: ((saved: SavedSubscription | undefined) => void) | undefined;
  private readonly name: string;
  private readonly fields: HeaderChanges;
  private readonly callId: string;
  private readonly transactions = new Set<string>();
  private sequence = 0;
  private characters = 0;
  private dialog: Dialog | undefined;
  private isUnanswered = false;
  private lastSaved = '';
  private isAccepted = false;
  private isOver = false;

  /** `name` is the user part of our Contact. `fields`, such as Event, go into every SUBSCRIBE. */
  constructor(agent: SipAgent, name: string, fields: HeaderChanges, callId = newToken(), tag = newToken()) {
    this.callId = callId;
    this.tag = tag;
    this.agent = agent;
    this.name = name;
    this.fields = fields;
    agent.calls.set(this.callId, this);
  }

  /** Takes over the dialog of another process. `sequence` must be above any CSeq that it has used. */
  static resume(
    agent: SipAgent,
    { name, fields, callId, tag, dialog }: SavedSubscription,
    sequence: number,
  ): Subscription {
    return Object.assign(new Subscription(agent, name, fields, callId, tag), { dialog, sequence });
  }

  get saved(): SavedSubscription {
    const { name, fields, callId, tag, dialog } = this;
    return { name, fields, callId, tag, dialog, isUnanswered: this.isUnanswered && !dialog };
  }

  /** Starts the subscription, or refreshes it once it has a dialog. */
  async subscribe(fields: HeaderChanges = {}, body = ''): Promise<Received<SipResponse>> {
    this.isUnanswered = true;
    this.save();
    const response = await this.agent.send('SUBSCRIBE', () => this.nextRequest(fields, body));
    this.isUnanswered = false;
    this.sent = response.request;
    const { message } = response;
    if (message.status < 300) this.learn(message, 'To', headerList(message, 'Record-Route').reverse());
    this.isAccepted ||= message.status < 300;
    if (message.status === 481 || (message.status < 300 && fields.Expires === 0)) this.isOver = true;
    this.save();
    return response;
  }

  take({ message, reply }: Received<SipRequest>): number {
    if (message.method !== 'NOTIFY') return 405;
    // A proxy that keeps no state passes on the retransmissions of a UDP hop behind it.
    const transaction = `${branchOf(message)} ${header(message, 'CSeq')}`;
    if (this.transactions.has(transaction)) return this.answer;
    const { value, parameters } = parseParameterised(header(message, 'Subscription-State'));
    const state = value.toLowerCase();
    this.characters += message.body.length;
    if (this.notifications.length < MOST_NOTIFICATIONS && this.characters < MOST_CHARACTERS) {
      this.notifications.push({ message, reply, state, parameters });
      this.transactions.add(transaction);
    }
    const routes = headerList(message, 'Record-Route');
    this.learn(message, 'From', routes);
    // The first NOTIFY sets the route (RFC 6665, 4.4.1). An older proxy records itself only in the SUBSCRIBE.
    if (this.dialog && this.notifications.length === 1 && routes.length > 0) this.dialog.routes = routes;
    if (state === 'terminated') this.isOver = true;
    this.save();
    return this.answer;
  }

  /**
   * Unsubscribes, unless there is nothing to end. It throws if the notifier may have kept the subscription. The first
   * and the last NOTIFY are given a moment, so that neither is crossed by our request or left without an answer.
   */
  async end(): Promise<void> {
    if (!this.dialog || this.isOver) return;
    if (this.sent) await this.linger(() => this.notifications.length > 0);
    const { status } = (await this.subscribe({ Expires: 0 })).message;
    if (status < 300) await this.linger(() => this.notifications.some(({ state }) => state === 'terminated'));
    else if (status !== 481) throw new Error(`the request to end it was answered with ${status}`);
  }

  /** Closes our sockets, and sends nothing more. */
  abandon(): void {
    this.isOver = true;
    this.agent.close();
  }

  private save(): void {
    const saved = this.isOver ? undefined : this.saved;
    const text = JSON.stringify(saved ?? null);
    if (text !== this.lastSaved) this.onChange?.(saved);
    this.lastSaved = text;
  }

  private nextRequest(fields: HeaderChanges, body: string): SipRequest {
    const { agent, dialog } = this;
    const routes = (dialog?.routes ?? []).map((route) => ['Route', route] as const);
    const request: SipRequest = { method: 'SUBSCRIBE', uri: dialog?.uri ?? agent.targetUri, headers: routes, body };
    const usual = withHeaders(request, {
      From: `<${agent.address}>;tag=${this.tag}`,
      To: `<${agent.targetUri.replace(/;transport=\w+/i, '')}>${dialog?.tag ? `;tag=${dialog.tag}` : ''}`,
      'Call-ID': this.callId,
      CSeq: `${++this.sequence} SUBSCRIBE`,
      Contact: `<${agent.contactUri(this.name)}>`,
      ...this.fields,
    });
    return withHeaders(usual, fields);
  }

  private async linger(isDone: () => boolean): Promise<void> {
    for (const end = Date.now() + this.agent.graceMs; !isDone() && Date.now() < end;) await pause(5);
  }

  /** The 2xx or a NOTIFY makes the dialog, whichever comes first. Later ones can only move the notifier's Contact. */
  private learn(message: SipMessage, remote: 'From' | 'To', routes: string[]): void {
    const tag = tagOf(header(message, remote));
    this.dialog ??= { tag, uri: this.agent.targetUri, routes };
    this.dialog.tag ??= tag;
    if (remote === 'To' && !this.isAccepted && this.dialog.routes.length === 0) this.dialog.routes = routes;
    const { uri } = parseAddress(headerList(message, 'Contact')[0]);
    if (tag === this.dialog.tag && parseSipUri(uri)) this.dialog.uri = uri;
  }
}
