/** Our OpenAPI documents for the Spatial Interface 2.0. The draft's prose and its OpenAPI text differ, so there are two. */
import { schemaPath } from '../../schemas/index.js';
import { loadApi, type Api } from '../openapi.js';

export const PROFILES = ['prose', 'openapi'] as const;
export type Profile = (typeof PROFILES)[number];

/** One layer's share of a transaction, as the openapi profile reports it. */
export interface ModifiedItem {
  itemName: string;
  insertCount: number;
  updateCount: number;
  deleteCount: number;
}

export function documentOf(profile: Profile): string {
  return schemaPath(`nena/si-${profile}.openapi.json`);
}

export function spatialInterface(profile: Profile): Promise<Api> {
  return loadApi(documentOf(profile));
}
