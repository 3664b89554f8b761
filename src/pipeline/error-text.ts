import { OmmgpsError, type ErrorRecord } from '../engine/errors';
import { joined, msg, type Message } from '../engine/message';

/** An error in full, as a part of a notice. */
export function errorText(record: ErrorRecord): Message {
  const { file, line, text } = OmmgpsError.fromRecord(record);
  const place = joined([file, line !== undefined && msg`line ${line}`], ', ');
  return joined([place.values.length > 0 && msg`${place}:`, text.problem, text.remedy]);
}
