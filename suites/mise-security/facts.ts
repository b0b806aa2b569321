import type { Addressing } from '../common/mise/client.js';

export type Edition = 'atom' | 'recordset';

export interface Facts extends Addressing {
  edition: Edition;
  /** The names of the other edition's routes that the target offers as well. */
  extraRoutes: string[];
  /** The paths of the two services. */
  services: { login: string; logout: string };
}
