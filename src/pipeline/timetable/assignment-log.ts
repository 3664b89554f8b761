import { countOf, labelled, msg, type Message } from '../../engine/message';
import { notice, type Notice, type Notify } from '../../engine/notices';
import { readControl } from '../../formats/read-options';
import { dateText, dayAt } from '../../reports/local-time';
import { Histogram } from '../../reports/sums/histogram';
import { courseOf } from '../../reports/timetable/course';
import type { Schedule } from '../../reports/timetable/schedule';
import type { Assignment } from './assigner';
import type { TrackTrip } from './slice-trip';

/** When most trips are further than this from their times, the clock is likelier to be out than the service. */
const CLOCK_OUT_S = 2700;

/** Says what the timetable could and could not tell of the trips. */
export class AssignmentLog {
  private readonly counts = { inService: 0, inferred: 0, unassigned: 0, otherDates: 0, notThatDay: 0, shapeless: 0 };
  private readonly unknownIds = new Set<string>();
  private readonly span: [number, number];
  private otherDay = NaN;
  private idleDay = NaN;
  private readonly lateS = new Histogram(60);

  constructor(
    private readonly schedule: Schedule,
    private readonly notify: Notify,
  ) {
    this.span = schedule.span ?? [-Infinity, Infinity];
  }

  add({ id, track }: TrackTrip, { pattern, scheduled, run, label, contradicted, lateS = NaN }: Assignment): void {
    const { counts, span } = this;
    if (label.unknownId) this.unknownIds.add(label.unknownId);
    if (contradicted && label.scheduled && scheduled !== label.scheduled) {
      const text = scheduled
        ? msg`Its fixes do not follow the trip that the track names, "${label.scheduled.id}". It was taken to be "${scheduled.id}".`
        : msg`Its fixes do not follow the trip that the track names, "${label.scheduled.id}", so it is left unassigned.`;
      this.notify(notice('warning', 'trip-contradicted', text, { tripId: id }));
    }
    if (!pattern) return;
    counts.inService++;
    this.lateS.add(lateS);
    if (courseOf(pattern).drawnFrom === 'stops') counts.shapeless++;
    const day = dayAt(this.schedule.zone, track.timeMs[0]);
    if (run) counts.inferred += Number(run.trip !== label.scheduled);
    else if (day < span[0] || day > span[1]) [this.otherDay, counts.otherDates] = [day, counts.otherDates + 1];
    else if (scheduled && !Number.isNaN(day) && this.schedule.runsOfTrip(scheduled, day).length === 0)
      [this.idleDay, counts.notThatDay] = [day, counts.notThatDay + 1];
    else counts.unassigned++;
  }

  finish(): void {
    const { counts, unknownIds } = this;
    const { name: file, patterns } = this.schedule.timetable;
    const say = (level: Notice['level'], code: string, count: number, text: Message): void => {
      if (count > 0) this.notify(notice(level, code, text, { file }));
    };
    if (counts.inService === 0) {
      const { lonDeg, latDeg } = patterns[0].stops[0];
      const text = msg`No trip runs along any route of the timetable, whose stops are near ${lonDeg.toFixed(2)}, ${latDeg.toFixed(2)}. It may be for another city or operator. There are no stop times or delays.`;
      return say('warning', 'timetable-elsewhere', 1, text);
    }
    const [from, to, seen] = [...this.span, this.otherDay].map((day) => dateText(day) ?? '');
    const otherDates = msg`The timetable is for other dates: it runs from ${from} to ${to}, and the track has ${seen}. There are no scheduled times or delays for ${countOf(counts.otherDates, 'trip')}. Give the feed that was in force then.`;
    say('warning', 'timetable-other-dates', counts.otherDates, otherDates);
    const notThatDay = msg`The track names ${countOf(counts.notThatDay, 'trip')} that the timetable does not run on that date, such as ${dateText(this.idleDay) ?? ''}, so they have no scheduled times or delays. The feed may be for other dates.`;
    say('warning', 'trips-not-that-day', counts.notThatDay, notThatDay);
    const unknown = msg`The track names ${countOf(unknownIds.size, 'trip')} that the timetable lacks, such as "${[...unknownIds][0] ?? ''}". The feed may be of another date.`;
    say('warning', 'trip-ids-unknown', unknownIds.size, unknown);
    const inferred = msg`Assigned to the timetable by their way and their times: ${countOf(counts.inferred, 'trip')}.`;
    say('assumption', 'trips-assigned', counts.inferred, inferred);
    const unassigned = msg`Left without scheduled times, since no run of the timetable clearly fits on that date and at that time: ${countOf(counts.unassigned, 'trip')}. If they are many, check ${labelled(readControl('timeZone'))}.`;
    say('warning', 'trips-unassigned', counts.unassigned, unassigned);
    const usualS = this.lateS.percentile(50);
    const clockOut = msg`Most trips are about ${Math.round(Math.abs(usualS) / 3600)} h from their scheduled times, so the track’s clock may be in another zone. Check ${labelled(readControl('timeZone'))} before you rely on the delays.`;
    say('warning', 'clock-hours-out', Number(Math.abs(usualS) > CLOCK_OUT_S), clockOut);
    const shapeless = msg`Some trips have no shape that passes their stops. They are matched to the roads if there are any, and otherwise timed from stop to stop by their fixes.`;
    say('info', 'no-shapes', counts.shapeless, shapeless);
  }
}
