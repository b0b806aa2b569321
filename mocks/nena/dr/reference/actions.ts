/** What an operator does, through the control API. Each takes a small JSON file. */
import { InputError, messageOf } from '../../../../formats/errors.js';
import { boundedJson } from '../../../../formats/limits/json.js';
import { messageProblems } from '../../../../formats/nena/discrepancy.js';
import { decodeText } from '../../../../formats/text.js';
import { isObject } from '../../../../formats/values.js';
import type { HookFile } from '../../../host/definition.js';
import type { Outbound } from '../../core/outbound.js';
import { callbackProblem } from './courier.js';
import type { Receiving } from './receiving.js';
import type { Register } from './register.js';

function membersOf<Needed extends string, Optional extends string>(
  { name, content }: HookFile,
  needed: Needed[],
  optional: Optional[],
): Record<Needed, string> & Partial<Record<Optional, string>> {
  const text = decodeText(content, name);
  let value: unknown;
  try {
    value = boundedJson(text);
  } catch (error) {
    throw new InputError(`${name} cannot be read as JSON: ${messageOf(error)}.`);
  }
  const members = isObject(value) ? value : {};
  const known: string[] = [...needed, ...optional];
  const fits = Object.entries(members).every(([key, member]) => known.includes(key) && typeof member === 'string');
  if (fits && needed.every((key) => members[key])) return members as never;
  throw new InputError(
    `${name} must be an object of strings, with ${needed.join(' and ')}, and optionally ${optional.join(' and ')}.`,
  );
}

export function operatorActions(
  receiving: Receiving,
  register: Register,
  outbound: Outbound,
): Record<string, (file: HookFile) => void | Promise<void>> {
  return {
    provider(file) {
      const { agency, url } = membersOf(file, ['agency'], ['url']);
      const problem = url === undefined ? undefined : callbackProblem(outbound, url);
      if (problem) throw new InputError(`${file.name}: url ${problem}`);
      register.setProvider(agency, url);
    },

    async resolve(file) {
      const given = membersOf(file, ['agencyName', 'discrepancyReportId'], ['resolution', 'comments']);
      const { agencyName, discrepancyReportId, resolution = 'NoDiscrepancy', comments } = given;
      if ((await messageProblems('Outcome', resolution)).length > 0)
        throw new InputError(`${file.name}: resolution must be an i3 value, such as DataCorrected or NoDiscrepancy.`);
      const received = register.received({ reportingAgencyName: agencyName, discrepancyReportId });
      if (!received) throw new InputError(`${file.name}: that agency has filed no such report.`);
      if (received.resolution) throw new InputError(`${file.name}: the report is already resolved.`);
      receiving.resolveReport(received, resolution, comments);
    },
  };
}
