import { msg } from '../../engine/message';
import type { CallOutcome } from '../connection';
import type { CallFailure } from '../failure';
import type { ServiceLayer } from '../query/service-layer';
import type { EditReply, EditResult } from '../rest-types';

const UNSPECIFIED = 1000;

/** One request. Where the server lets us choose, one bad feature does not undo the others. */
export function applyEdits(
  { connection, info }: ServiceLayer,
  edits: { adds: string } | { deletes: string },
): Promise<CallOutcome<EditReply>> {
  const mayChoose = info.supportsRollbackOnFailureParameter !== false;
  return connection.edit<EditReply>('/applyEdits', { ...edits, ...(mayChoose && { rollbackOnFailure: 'false' }) });
}

export function failureOf(result: EditResult | undefined): CallFailure {
  const message = result?.error?.description?.replace(/\.$/, '');
  return { code: result?.error?.code ?? UNSPECIFIED, message: message || msg`no reason given` };
}
