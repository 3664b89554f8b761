import React from 'react';
import type { Tally } from '../../../reports/evaluation/tally';
import type { LayerId } from '../../../reports/layer';
import { RAMP, RAW_COLOUR, SOURCE_COLOURS, SOURCE_ORDER } from '../../map/style';
import { Swatch } from '../../map/swatch';
import { useText } from '../../text/text';
import { Figure, Shares } from '../figures';
import type { Explorer } from '../use-explorer';

/** What else is on the map at first. */
const OTHER_SYMBOLS = [
  { id: 'raw_fixes', colour: RAW_COLOUR, shape: 'cross' },
  { id: 'beacon_errors', colour: RAMP[0], shape: 'diamond' },
] as const;

function SourceShares({ sources, drawn }: Tally & { drawn: LayerId[] }): React.ReactElement {
  const { t } = useText();
  const shares = SOURCE_ORDER.map((source) => ({
    label: t(`source_${source}`),
    help: t(`sourceHelp_${source}`),
    colour: SOURCE_COLOURS[source],
    amount: sources[source],
  }));
  return (
    <div className="ommgps-field" data-testid="sources">
      <span className="ommgps-label">{t('sourcesHeading')}</span>
      <Shares shares={shares} />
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

export function Headline({ explorer }: { explorer: Explorer }): React.ReactElement {
  const { overall, trips, scoredAgainst } = explorer.result.summary;
  const drawn = explorer.view && explorer.theme === 'positions' ? explorer.layers.map(({ id }) => id) : [];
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
