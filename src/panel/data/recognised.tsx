import React from 'react';
import type { ColumnRole } from '../../formats/read-options';
import type { InspectedInput, InspectedTrip } from '../../pipeline/load/inspect';
import { useText } from '../text/text';
import { Facts } from '../ui/section';

/** What the readers made of an input, in the analyst's terms. `trips` is given for the track or the observations. */
export function Recognised({
  input: { recognised, text },
  trips,
  zone = 'UTC',
}: {
  input: InspectedInput;
  trips?: InspectedTrip[];
  zone?: string;
}): React.ReactElement {
  const { t, list, number, say, following, units } = useText();
  const { span } = following({ zone, units });
  const distinct = (values: (string | undefined)[]): string =>
    list([...new Set(values.filter((value) => value !== undefined))]);
  const columns = (...roles: ColumnRole[]): string =>
    distinct(recognised.flatMap((file) => roles.map((role) => file.columns[role])));
  const withNote = (value: string, note: string): string =>
    value && note ? t('withNote', { value, note }) : value || note;
  const measured = (role: ColumnRole): string =>
    columns(role) && withNote(columns(role), distinct(recognised.map(({ units }) => units[role])));

  const total = (count: (trip: InspectedTrip) => number): number =>
    (trips ?? []).reduce((sum, trip) => sum + count(trip), 0);
  const [rows, fixes] = [total((trip) => trip.rows), total((trip) => trip.fixes)];
  const startMs = (trips ?? []).reduce((least, trip) => Math.min(least, trip.startMs ?? Infinity), Infinity);
  const endMs = (trips ?? []).reduce((most, trip) => Math.max(most, trip.endMs ?? -Infinity), -Infinity);
  const isTable = recognised.length > 0;
  return (
    <div data-testid="recognised">
      <Facts
        rows={[
          [
            t('factContents'),
            trips ? t(isTable ? 'rowsInTrips' : 'epochCount', { count: rows, trips: trips.length }) : text && say(text),
          ],
          [t('factFixes'), trips && fixes < rows && t('countOf', { count: number(fixes), total: number(rows) })],
          [t('factWhen'), trips && (startMs <= endMs ? span(startMs, endMs) : t('noTimes'))],
          [t('factFormat'), distinct(recognised.map(({ format }) => format))],
          [t('factPosition'), columns('lon', 'lat', 'position')],
          [
            t('factTime'),
            withNote(
              columns('gpsWeek', 'date', 'time'),
              distinct(recognised.map(({ timeFormText }) => timeFormText && say(timeFormText))),
            ),
          ],
          [
            t('read_timeZone'),
            distinct(recognised.map(({ timeZone, timeForm }) => timeZone ?? (timeForm && t('zoneInData')))),
          ],
          [
            t('column_odometer'),
            measured('odometer') ||
              (trips && isTable && t(trips.some((trip) => trip.hasOdometer) ? 'odometerFromFile' : 'noField')),
          ],
          [t('column_speed'), measured('speed')],
          [t('column_height'), measured('height')],
          [t('factTripFields'), distinct(recognised.flatMap(({ tripFields }) => tripFields))],
          [
            t('factPassedOver'),
            distinct(recognised.flatMap(({ passedOver = [] }) => passedOver.map(({ label }) => say(label)))),
          ],
        ]}
      />
    </div>
  );
}
