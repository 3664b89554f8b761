import { HOUR_MS } from '../../engine/geodesy/time';
import { msg, type Message } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { readControl } from '../read-options';
import { dayOf, ROLLOVER_MS } from '../time/rollover';
import { offsetText } from '../time/zone-column';

/** Two loggers in one vehicle start and stop within about this of each other. */
const TOGETHER_MS = 600_000;

/** Names the likely cause when a log misses its track by a time zone or by a roll-over of GPS weeks. */
export function explainClockGap(logMs: Float64Array, startMs: number, endMs: number, notify: Notify): void {
  const [logStartMs, logEndMs] = [logMs[0], logMs[logMs.length - 1]];
  if (logStartMs <= endMs && logEndMs >= startMs) return;
  const leadMs = startMs - logStartMs;
  const hours = Math.round((2 * leadMs) / HOUR_MS) / 2;
  const isZone = [leadMs, endMs - logEndMs].every((apartMs) => Math.abs(apartMs - hours * HOUR_MS) < TOGETHER_MS);
  const tell = (message: Message): void => notify(notice('warning', 'clock-gap', message));
  if (isZone && hours !== 0 && Math.abs(hours) <= 14) {
    tell(
      msg`The track and the odometer log are ${Math.abs(hours)} h apart at both ends, so one may be in local time. Set ${readControl('timeZone')} to ${offsetText(hours)} for the track, or to ${offsetText(-hours)} for the log.`,
    );
  } else if (Math.abs(leadMs + ROLLOVER_MS) < 48 * HOUR_MS) {
    tell(
      msg`The track is 1,024 weeks before the odometer log, so its receiver has lost count of GPS weeks. Set ${readControl('startDate')} to ${dayOf(startMs + ROLLOVER_MS)}.`,
    );
  }
}
