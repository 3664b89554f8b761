import React from 'react';
import { PUNCTUALITY_COLOURS } from '../../map/style';
import { useText } from '../../text/text';
import { Figure, Shares } from '../figures';
import type { Explorer } from '../use-explorer';
import { serviceCountsOf } from './answers';

/** How much of the timetable was seen stands beside the share on time, since it says what that share is worth. */
export function ServiceFigures({ explorer: { result, filter } }: { explorer: Explorer }): React.ReactElement {
  const { t, percent, duration } = useText();
  const counts = serviceCountsOf(result, filter);
  const judged = counts.early + counts.on_time + counts.late;
  const shares = (['early', 'on_time', 'late'] as const).map((name) => ({
    label: t(`punctuality_${name}`),
    colour: PUNCTUALITY_COLOURS[name],
    amount: counts[name],
  }));
  return (
    <>
      <dl className="ommgps-figures ommgps-three" data-testid="service-figures">
        <Figure
          name={t('figureOnTime')}
          value={percent(counts.on_time / judged)}
          note={t('ofDepartures', { count: judged })}
        />
        <Figure
          name={t('figureObserved')}
          value={percent(counts.observed_visits / counts.scheduled_visits)}
          note={t('ofScheduledCalls', { count: counts.scheduled_visits })}
        />
        <Figure
          name={t('figureBunched')}
          value={percent(counts.bunched / counts.headways)}
          note={t('ofHeadways', { count: counts.headways })}
        />
      </dl>
      {judged > 0 && (
        <div className="ommgps-field" data-testid="punctuality">
          <Shares shares={shares} />
          <p className="ommgps-hint">
            {t('onTimeWindow', { early: duration(result.settings.earlyS), late: duration(result.settings.lateS) })}
            {counts.left_out > 0 && ` ${t('callsLeftOut', { count: counts.left_out })}`}
          </p>
        </div>
      )}
    </>
  );
}

export function StreetFigures({ explorer }: { explorer: Explorer }): React.ReactNode {
  const { t, percent, length, number } = useText();
  const { streets } = explorer.result.service ?? {};
  if (!streets) return null;
  const { lengthM, drivenM, roads, driven, doubtful } = streets;
  return (
    <>
      <dl className="ommgps-figures" data-testid="street-figures">
        <Figure
          name={t('figureServed')}
          value={percent(drivenM / lengthM)}
          note={t('countOf', { count: length(drivenM), total: length(lengthM) })}
        />
        <Figure
          name={t('figureMissed')}
          value={number(roads - driven - doubtful)}
          note={t('ofRoadFeatures', { count: roads })}
        />
      </dl>
      {doubtful > 0 && <p className="ommgps-hint">{t('streetsInDoubt', { count: doubtful })}</p>}
      {Object.values(explorer.filter).some(Boolean) && <p className="ommgps-hint">{t('streetsUnfiltered')}</p>}
    </>
  );
}
