import { countOf, msg } from '../../message';
import { notice, type Notify } from '../../notices';
import { DOUBTFUL_BELOW, NOTABLE_OFFSET_S, REASON, SOURCE, type Positions, type TripResult } from '../../positions';
import { settingControl, type Settings } from '../../settings/table';

/** A shorter doubt is about which side of a junction a vehicle is, and changes nothing that is reported. */
const NOTABLE_DOUBT = { rows: 3, sigmaM: 25 };

const placeOf = ({ lonDeg, latDeg }: Positions, row: number): string =>
  `${lonDeg[row].toFixed(5)}, ${latDeg[row].toFixed(5)}`;

function reportBreaks(positions: Positions, file: string, notify: Notify): void {
  if (!positions.reason.includes(REASON.no_connection)) return;
  const count = positions.reason.filter((reason) => reason === REASON.no_connection).length;
  const place = placeOf(positions, positions.reason.indexOf(REASON.no_connection));
  const often = count === 1 ? msg`once,` : msg`${count} times, first`;
  const where = msg`The path breaks ${often} near ${place}, where no line joins one fix to the next.`;
  const text = msg`${where} Look for a missing road there, or raise ${settingControl('joinToleranceM')}.`;
  notify(notice('warning', 'path-breaks', text, { file }));
}

function reportDoubts(positions: Positions, notify: Notify): void {
  const { confidence, sigmaM } = positions;
  let [stretches, rows, firstRow] = [0, 0, -1];
  for (let first = 0, end = 0; first < positions.length; first = ++end) {
    let widestM = 0;
    for (; end < positions.length && confidence[end] < DOUBTFUL_BELOW; end++)
      widestM = Math.max(widestM, sigmaM[end] || 0);
    if (end - first < NOTABLE_DOUBT.rows && widestM < NOTABLE_DOUBT.sigmaM) continue;
    if (stretches++ === 0) firstRow = first;
    rows += end - first;
  }
  if (stretches === 0) return;
  const text = msg`The match is doubtful in ${countOf(stretches, 'stretch', 'stretches')} (${countOf(rows, 'position')}), first near ${placeOf(positions, firstRow)}. Their confidence is below ${DOUBTFUL_BELOW}: check them on the map before you rely on them.`;
  notify(notice('warning', 'doubtful-stretches', text));
}

/** Tells the user what a matched trip's rows alone would not make plain. `file` names the lines. */
export function reportOutcome(result: TripResult, file: string, settings: Settings, notify: Notify): void {
  const { positions, odometerClockOffsetS = 0 } = result;
  if (Math.abs(odometerClockOffsetS) >= NOTABLE_OFFSET_S && settings.odometerClockOffsetS === null) {
    const way = odometerClockOffsetS > 0 ? msg`ahead of` : msg`behind`;
    const text = msg`The odometer's clock runs ${Math.abs(odometerClockOffsetS).toFixed(1)} s ${way} GPS. This clock offset was allowed for.`;
    notify(notice('assumption', 'odometer-clock-offset', text));
  }
  reportBreaks(positions, file, notify);
  let onLine = 0;
  for (let row = 0; row < positions.length; row++) if (!Number.isNaN(positions.routeM[row])) onLine++;
  if (onLine < positions.length / 2 && positions.source.includes(SOURCE.off_road)) {
    const text = msg`Most of the trip is off the given lines. Check that they are the ones that it drove.`;
    notify(notice('warning', 'mostly-off-route', text));
  }
  reportDoubts(positions, notify);
}
