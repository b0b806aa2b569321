import type { Variant } from '../../../host/variant.js';
import { status } from '../../../host/responses.js';
import { keyText, succeedsWith } from '../../core/alterations.js';
import type { Fix } from '../../core/model.js';
import { where } from '../../core/tables.js';
import { fault } from '../alterations.js';

export const deleteFaults: Variant[] = [
  fault('delete-is-200', 'delete.204', 'A delete answers 200 with a message.', succeedsWith('delete', 200, 'Deleted.')),
  fault('delete-does-nothing', 'delete.removes', 'A delete is acknowledged, but the record stays.', () => ({
    removeRecord: () => undefined,
  })),
  fault(
    'delete-leaves-positions',
    'delete.removes',
    'The positions stay, and return when the id is used again.',
    (reference, live) => {
      const orphans = new Map<string, Fix[]>();
      return {
        removeRecord(key) {
          const record = live.lookUp(key);
          if (record) orphans.set(keyText(key), live.wholeTrack(record));
          reference.removeRecord(key);
        },
        saveRecord: (record) =>
          reference.saveRecord({ ...record, track: [...(orphans.get(keyText(record)) ?? []), ...record.track] }),
      };
    },
  ),
  fault(
    'delete-by-prefix',
    'delete.named-record-only',
    'A delete removes every id that starts with the given one.',
    (_, live) => ({
      removeRecord: ({ entityId, recordId }) =>
        live.removeWhere(where('entityId = ? AND instr(recordId, ?) = 1', entityId, recordId)),
    }),
  ),
  fault('delete-keeps-escapes', 'delete.decodes-id', 'The id in the path is not decoded.', () => ({
    decodePath: (encoded) => encoded,
  })),
  fault(
    'delete-absent-is-404',
    'delete.204-when-absent',
    'Deleting a record that does not exist answers 404.',
    (reference, live) => ({
      delete(call, caller) {
        const existed = live.lookUp({
          type: live.readType(call),
          entityId: caller.entityId,
          recordId: live.decodePath(call.rest),
        });
        const reply = reference.delete(call, caller);
        return existed ? reply : status(404);
      },
    }),
  ),
];
