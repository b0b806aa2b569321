/** File paths. `pfx` is a PKCS#12 bundle, in place of `cert` and `key`. */
export interface TlsSettings {
  ca?: string;
  cert?: string;
  key?: string;
  pfx?: string;
  passphrase?: string;
}

/** Who a request comes from. */
export interface Identity {
  headers?: Record<string, string>;
  entityId?: string;
  tls?: TlsSettings;
}

/** Our own endpoint, for a target that calls back. */
export interface ListenSettings {
  cert?: string;
  key?: string;
  host?: string;
  port?: number;
  /** How the target reaches it. */
  url?: string;
}

export interface Timeouts {
  /** For one request, from connecting to the last byte. */
  requestMs: number;
  /** For an effect to become visible. */
  deadlineMs: number;
  /** For one run of the hook. */
  hookMs: number;
  /** For a download to disk. Silence during it is limited to six times `requestMs`. */
  downloadMs: number;
  /** For a rate limit to clear. The default outlasts one that counts requests by the minute. */
  rateLimitMs: number;
}

/** One entry of a configuration's `targets`, with flags and defaults applied. */
export interface Target extends Identity {
  /** The service root, with a final slash; or a SIP URI. */
  url: string;
  profile?: string;
  proxy?: string;
  hook?: string[];
  /** Set when the hook is a bundled mock's own. Its control API is then called directly, which spares a process each time. */
  controlFile?: string;
  /** The hook takes `clock` with a negative number, so a run can put the clock back. */
  hookRewindsClock?: boolean;
  timeouts: Timeouts;
  /** Leaves out what cannot be undone. */
  reversibleOnly?: boolean;
  /** The most requests to send in a second. */
  rate?: number;
  maxResponseBytes: number;
  /** For one download to disk, and for what it unpacks to. */
  maxDownloadBytes: number;
  listen?: ListenSettings;
  /** A folder of official schemas. */
  schemas?: string;
  /** Further identities, under names that the suite defines. */
  accounts: Record<string, Identity | undefined>;
  /** The suite's own settings, already checked against its schema. */
  options: object;
}

export const DEFAULT_TIMEOUTS: Timeouts = {
  requestMs: 10_000,
  deadlineMs: 5_000,
  hookMs: 60_000,
  downloadMs: 600_000,
  rateLimitMs: 65_000,
};
export const DEFAULT_MAX_RESPONSE_BYTES = 32 * 1024 * 1024;
export const DEFAULT_MAX_DOWNLOAD_BYTES = 4 * 1024 ** 3;
