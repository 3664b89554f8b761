import { OmmgpsError } from '../../engine/errors';
import { joined, msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import type { Failure } from '../job';
import { reportFailure } from '../load/load-jobs';
import type { TripMatch } from './match-trips';

/** Passes on what the trips have to say, and keeps their failures. */
export class TripLog {
  private readonly failures: (Failure & { place: number })[] = [];
  private count = 0;

  constructor(private readonly notify: Notify) {}

  add({ trip, result, error }: TripMatch, place = this.count): void {
    this.count++;
    if (error) this.failures.push({ tripId: trip.id, error, place });
    for (const notice of result.notices) this.notify(notice);
  }

  /** The failures, in the input's order. When every trip failed, so has the run. */
  finish(): Failure[] {
    const { count } = this;
    if (count === 0)
      throw new OmmgpsError('empty-input', msg`The track has no rows.`, msg`Check the file, or the layer’s filter.`);
    const failures = this.failures.sort((a, b) => a.place - b.place).map(({ tripId, error }) => ({ tripId, error }));
    if (failures.length === count) {
      const [{ error: first, tripId }] = failures;
      const alike = failures.every(({ error }) => error.problem === first.problem);
      const lead = !alike && msg`None of the ${count} trips could be matched. Trip ${tripId}:`;
      const { problem, remedy } = first.text ?? first;
      throw new OmmgpsError(first.code, joined([lead, problem]), remedy, first);
    }
    for (const failure of failures) reportFailure(failure, this.notify);
    return failures;
  }
}
