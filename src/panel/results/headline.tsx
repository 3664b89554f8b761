import React from 'react';
import type { Tally } from '../../reports/evaluation/tally';
import type { LayerId } from '../../reports/layer';
import type { RunSummary } from '../../reports/run-summary';
import { RAMP, RAW_COLOUR, SOURCE_COLOURS, SOURCE_ORDER } from '../map/styles';
import { useText } from '../text/text';
import { Swatch } from '../map/swatch';

/** What else is on the map at first. */
const OTHER_SYMBOLS = [
  { id: 'raw_fixes', colour: RAW_COLOUR, shape: 'cross' },
  { id: 'beacon_errors', colour: RAMP[0], shape: 'diamond' },
] as const;

function Figure({ name, value, note }: { name: string; value: string; note: string }): React.ReactElement {
  return (
    <div>
      <dt>{name}</dt>
      <dd className="ommgps-figure">{value}</dd>
      <dd className="ommgps-hint">{note}</dd>
    </div>
  );
}

function SourceShares({ sources, rows, drawn }: Tally & { drawn: LayerId[] }): React.ReactElement {
  const { t, percent } = useText();
  const present = SOURCE_ORDER.filter((source) => sources[source] > 0);
  return (
    <div className="ommgps-field" data-testid="sources">
      <span className="ommgps-label">{t('sourcesHeading')}</span>
      <div className="ommgps-shares">
        {present.map((source) => (
          <span key={source} style={{ flexGrow: sources[source], background: SOURCE_COLOURS[source] }} />
        ))}
      </div>
      <ul className="ommgps-legend">
        {present.map((source) => (
          <li key={source} className="ommgps-key" title={t(`sourceHelp_${source}`)}>
            <Swatch colour={SOURCE_COLOURS[source]} shape="dot" />
            {t(`source_${source}`)} <b>{percent(sources[source] / rows)}</b>
          </li>
        ))}
      </ul>
      <ul className="ommgps-legend">
        {OTHER_SYMBOLS.filter(({ id }) => drawn.includes(id)).map(({ id, ...swatch }) => (
          <li key={id} className="ommgps-key">
            <Swatch {...swatch} />
            {t(`layer_${id}`)}
          </li>
        ))}
      </ul>
    </div>
  );
}

export function Headline({
  overall,
  trips,
  scoredAgainst,
  drawn,
}: RunSummary & { drawn: LayerId[] }): React.ReactElement {
  const { t, length, number, percent } = useText();
  const { rows, sources, score, rawScore, medianSigmaM } = overall;
  return (
    <div className="ommgps-stack">
      <dl className="ommgps-figures" data-testid="headline">
        <Figure
          name={t('figurePositions')}
          value={number(rows)}
          note={t('figurePlaced', { share: percent((rows - sources.none) / rows) })}
        />
        <Figure
          name={t('figureDistance')}
          value={length(overall.distanceM)}
          note={t('tripCount', { count: trips.length })}
        />
        {score && (
          <Figure
            name={t(scoredAgainst === 'reference' ? 'figureReferenceError' : 'figureBeaconError')}
            value={length(score.all.meanM)}
            note={
              rawScore
                ? t('figureRawError', { error: length(rawScore.all.meanM) })
                : t('checkCount', { count: score.all.count })
            }
          />
        )}
        {medianSigmaM !== undefined && (
          <Figure
            name={t('figureSigma')}
            value={t('plusMinus', { value: length(medianSigmaM) })}
            note={t('figureSigmaNote')}
          />
        )}
      </dl>
      <SourceShares {...overall} drawn={drawn} />
    </div>
  );
}
