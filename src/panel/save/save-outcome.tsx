import React from 'react';
import type { Notice } from '../../engine/notices';
import { countRows, rowRanges, type LayerSaveReport, type SaveReport } from '../../services/save-report';
import { useText } from '../text/text';
import { Callout, NoticeList } from '../ui/notices';

function LayerTable({ layers }: { layers: LayerSaveReport[] }): React.ReactElement {
  const { t, number } = useText();
  return (
    <table className="ommgps-table" data-testid="save-report">
      <thead>
        <tr>
          {(['downloadLayer', 'savedRows', 'replacedRows', 'missingRows'] as const).map((key) => (
            <th key={key} scope="col">
              {t(key)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {layers.map(({ layerId, added, unchanged, removed, missing }) => (
          <tr key={layerId}>
            <th scope="row">{t(`layer_${layerId}`)}</th>
            <td>{number(added + unchanged)}</td>
            <td>{number(removed)}</td>
            <td className={missing.length > 0 ? 'ommgps-strong' : undefined}>{number(countRows(missing))}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Says exactly what is in the target, and what is not. */
export function SaveOutcome({ report, notices }: { report: SaveReport; notices: Notice[] }): React.ReactElement {
  const { t, say } = useText();
  const { complete, layers, error } = report;
  const total = (count: (layer: LayerSaveReport) => number): number =>
    layers.reduce((sum, layer) => sum + count(layer), 0);
  const counts = {
    count: total(({ added, unchanged }) => added + unchanged),
    unchanged: total(({ unchanged }) => unchanged),
    missing: total(({ missing }) => countRows(missing)),
  };

  const details = layers.flatMap(({ layerId, missing, rowsLeftOut, oldRemaining }): Notice[] => {
    const warning = { level: 'warning', code: 'not-saved', file: t(`layer_${layerId}`) } as const;
    const groups = [
      ...missing.map((group) => ['rowsMissing', group] as const),
      ...rowsLeftOut.map((group) => ['rowsLeftOut', group] as const),
    ];
    return [
      ...groups.map(([key, { tripId, rows, text }]) => ({
        ...warning,
        message: t(key, { count: rows.length, rows: rowRanges(rows), trip: tripId || '–', reason: say(text) }),
      })),
      ...(oldRemaining > 0 ? [{ ...warning, message: t('oldRemaining', { count: oldRemaining }) }] : []),
    ];
  });
  return (
    <>
      {complete ? (
        <Callout kind="success" title={t('saveDone')} testId="save-done">
          {t('saveDoneDetail', counts)}
        </Callout>
      ) : (
        <Callout kind="warning" title={t('savePartial', counts)} testId="save-partial">
          {error?.code !== 'cancelled' && error?.code !== 'save-failed' && <p>{say(error?.text?.problem ?? '')}</p>}
          <p className="ommgps-strong">{say(error?.text?.remedy ?? error?.remedy ?? '')}</p>
        </Callout>
      )}
      <NoticeList notices={[...details, ...notices.map((notice) => ({ ...notice, file: undefined }))]} />
      <LayerTable layers={layers} />
    </>
  );
}
