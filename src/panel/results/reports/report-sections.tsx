import React from 'react';
import type { LayerId } from '../../../reports/layer';
import { useText } from '../../text/text';
import { Section } from '../../ui/section';
import { DiagramSection } from '../diagram/diagram-section';
import type { Explorer } from '../use-explorer';
import { serviceCountsOf, type Lead } from './answers';
import { Deviations, LongestHalts, MissedStreets, SlowestSegments, WorstStops, type RankingOfProps } from './rankings';
import { ServiceFigures, StreetFigures } from './report-figures';

/** Every report that has something to say. Those that answer the leading question are open. */
export function ReportSections({ explorer, lead }: { explorer: Explorer; lead: Lead }): React.ReactElement {
  const { t } = useText();
  const { layers, summary } = explorer.result;
  const { scheduled_visits: scheduled, early, on_time: onTime, late } = serviceCountsOf(explorer.result);
  function section(Part: React.FC<RankingOfProps>, id: LayerId, startOpen: boolean): React.ReactNode {
    const layer = layers[id];
    return layer && layer.rowCount > 0 && <Part explorer={explorer} layer={layer} startOpen={startOpen} />;
  }
  return (
    <>
      {scheduled > 0 && lead !== 'stops' && (
        <Section heading={t('serviceHeading')} icon="bus" startOpen={false} testId="service">
          <ServiceFigures explorer={explorer} />
        </Section>
      )}
      {lead === 'streets' && section(MissedStreets, 'coverage', true)}
      {early + onTime + late > 0 && section(WorstStops, 'stop_performance', lead === 'stops')}
      {section(SlowestSegments, 'segment_speeds', lead === 'stops')}
      {summary.trips.length > 1 && section(DiagramSection, 'stop_times', lead === 'stops')}
      {section(Deviations, 'deviations', false)}
      {section(LongestHalts, 'halts', false)}
      {lead !== 'streets' && layers.coverage && layers.coverage.rowCount > 0 && (
        <Section
          heading={t('streetsHeading')}
          icon="road-sign"
          startOpen={false}
          onOpen={() => explorer.setTheme('streets')}
          testId="streets"
        >
          <StreetFigures explorer={explorer} />
        </Section>
      )}
    </>
  );
}
