import type { Assertion } from '../../../../formats/saml/assertion.js';
import type { Clearance } from '../../core/accounts.js';

/** A user's session, which only the system that opened it may use. */
export interface Login {
  key: string;
  entityId: string;
  user: Clearance;
  conditions: Assertion['conditions'];
  lastUsed: number;
}

/** The open sessions. Each system has its own bound, so that none can log out the users of another. */
export class Logins {
  /** In the order of last use. */
  private readonly bySystem = new Map<string, Map<string, Login>>();
  private readonly limit: number;

  constructor(limit: number) {
    this.limit = limit;
  }

  find(key: string): Login | undefined {
    return [...this.bySystem.values()].find((logins) => logins.has(key))?.get(key);
  }

  /** Beyond the limit, the system loses the session that it has left unused for longest. */
  save(login: Login): void {
    const logins = this.bySystem.get(login.entityId) ?? new Map<string, Login>();
    this.bySystem.set(login.entityId, logins);
    logins.delete(login.key);
    logins.set(login.key, login);
    const [stalest] = logins.keys();
    if (logins.size > this.limit && stalest !== undefined) logins.delete(stalest);
  }

  remove({ entityId, key }: Login): void {
    this.bySystem.get(entityId)?.delete(key);
  }

  clear(): void {
    this.bySystem.clear();
  }
}
