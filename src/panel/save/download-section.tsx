import React from 'react';
import type { FileFormat } from '../../formats/write/write-layer';
import { useKept } from '../state/use-kept';
import { useText } from '../text/text';
import { Button } from '../ui/calcite';
import { SelectField } from '../ui/fields';
import { download } from '../ui/files';
import { ErrorCallout } from '../ui/notices';
import { Section } from '../ui/section';
import type { PanelResult } from '../work/match';
import { useTask } from '../work/use-task';

const FORMATS: FileFormat[] = ['csv', 'gpkg', 'geojson', 'esrijson', 'gpx'];

interface DownloadSectionProps {
  result: PanelResult;
  onSaved(): void;
}

export function DownloadSection({ result, onSaved }: DownloadSectionProps): React.ReactElement {
  const { t, list } = useText();
  const task = useTask('downloading');
  const [layerId, setLayerId] = useKept('downloadLayer', 'positions');
  const [format, setFormat] = useKept<FileFormat>('downloadFormat', 'csv');
  const stored = result.storedLayers ?? [];
  const all = [...stored, ...Object.values(result.layers)];

  function write(): void {
    const layers = all.filter(({ spec }) => layerId === 'all' || spec.id === layerId);
    const name = result.simulated ? 'ommgps-simulated' : 'ommgps';
    task.start(async ({ run }) => {
      download(await run('write', { layers, format, name }));
      onSaved();
    });
  }
  function chooseFormat(chosen: FileFormat): void {
    setFormat(chosen);
    // A GeoPackage is chosen to get the whole run at once.
    if (chosen === 'gpkg') setLayerId('all');
  }
  const layerChoices = [
    ...all.map(({ spec }) => ({ value: spec.id, label: t(`layer_${spec.id}`) })),
    { value: 'all', label: t(format === 'gpkg' ? 'allLayersInOne' : 'allLayers') },
  ];
  return (
    <Section heading={t('downloadHeading')} icon="download">
      {stored.length > 0 && (
        <p className="ommgps-strong" data-testid="stored-layers">
          {t('downloadOnly', { names: list(stored.map(({ spec }) => t(`layer_${spec.id}`))) })}
        </p>
      )}
      <div className="ommgps-pair">
        <SelectField
          label={t('downloadLayer')}
          value={layerId}
          choices={layerChoices}
          onChange={setLayerId}
          testId="download-layer"
        />
        <SelectField<FileFormat>
          label={t('downloadFormat')}
          value={format}
          choices={FORMATS.map((value) => ({ value, label: t(`format_${value}`) }))}
          onChange={chooseFormat}
          testId="download-format"
        />
      </div>
      <p className="ommgps-hint">{t(`formatHelp_${format}`)}</p>
      {task.error && <ErrorCallout error={task.error} />}
      <Button
        appearance="outline"
        width="full"
        loading={task.running}
        testId="download"
        on={{ click: () => task.running || write() }}
      >
        {t('download')}
      </Button>
    </Section>
  );
}
