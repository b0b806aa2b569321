import type { Stage } from '../harness/clients/index.js';
import { areaName } from '../common/s124/properties.js';
import { Service } from '../common/s124/service.js';
import { Warnings } from '../common/s124/warnings.js';

/** It must be escaped, and is not ASCII, as many real names are not. */
export const AREA = 'Ærø & Langeland';
/** No sample of the mock has one of these. */
export const NUMBERS = [101, 102, 103] as const;

/** The authority behind the service, which issues the warnings of one area. */
export class Coordinator {
  private readonly warnings: Warnings;
  private readonly service: Service;

  constructor({ context }: Stage) {
    this.warnings = new Warnings(context, '2.0');
    this.service = new Service(context, context.http);
  }

  async issue(...numbers: number[]): Promise<void> {
    const make = (number: number): ReturnType<Warnings['make']> =>
      this.warnings.make({ number, generalAreas: [AREA], localities: [], texts: [wording(number)] });
    await this.warnings.issue(...numbers.map(make));
  }

  /** The service's ids for the area's first warning and for its sub-group. */
  async identifiers(): Promise<{ warning: string; subGroup: string }> {
    const entries = await this.service.entries(areaName(AREA));
    const [warning, subGroup] = [entries[0]?.id, entries.find((each) => each.description?.includes('group'))?.id];
    if (!warning || !subGroup) throw new Error(`The mock lists no warning or no sub-group for ${AREA}.`);
    return { warning, subGroup };
  }
}

export const wording = (number: number): string => `TEST ONLY. Buoy ${number} is unlit.`;
