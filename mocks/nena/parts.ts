import type { BaseParts } from '../host/definition.js';
import type { Authentication } from './core/authentication.js';
import type { Outbound } from './core/outbound.js';
import type { ServiceParts } from './services.js';

export interface Parts
  extends
    BaseParts,
    ServiceParts,
    Pick<Authentication, 'authenticate'>,
    Pick<Outbound, 'mayNotify' | 'notifierTls' | 'post' | 'backOff'> {}
