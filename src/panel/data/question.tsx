import React from 'react';
import type { Answer, ErrorRecord } from '../../engine/errors';
import { utcText } from '../../engine/geodesy/time';
import type { ReadOptions } from '../../formats/read-options';
import { useText } from '../text/text';
import { Button } from '../ui/calcite';
import { ErrorCallout } from '../ui/notices';

interface QuestionProps {
  error: ErrorRecord;
  answers: Answer[];
  onAnswer(options: ReadOptions): void;
}

function Rows({ rows }: Pick<Answer, 'rows'>): React.ReactElement {
  const { t } = useText();
  const degrees = (value: number): string => value.toFixed(5);
  const columns = [
    { head: t('column_vehicle'), cells: rows.map(({ vehicle }) => vehicle) },
    { head: t('answerTime'), cells: rows.map(({ timeMs }) => (Number.isNaN(timeMs) ? '' : utcText(timeMs))) },
    {
      head: t('answerPlace'),
      cells: rows.map(({ lonDeg, latDeg }) =>
        Number.isNaN(lonDeg)
          ? ''
          : t('answerDegrees', {
              lat: degrees(Math.abs(latDeg)),
              lon: degrees(Math.abs(lonDeg)),
              south: String(latDeg < 0),
              west: String(lonDeg < 0),
            }),
      ),
    },
  ].filter(({ cells }) => cells.some(Boolean));
  return (
    <table>
      <thead>
        <tr>
          {columns.map(({ head }) => (
            <th key={head} scope="col">
              {head}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((_, row) => (
          <tr key={row}>
            {columns.map(({ head, cells }) => (
              <td key={head}>{cells[row]}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Asks which of two readings is right, and shows the first rows each way. */
export function Question({ error, answers, onAnswer }: QuestionProps): React.ReactElement {
  const { t, say } = useText();
  return (
    <div className="ommgps-question" data-testid="question">
      <ErrorCallout error={error} />
      {answers.map(({ label, options, rows }, i) => (
        <fieldset key={i} className="ommgps-answer">
          <legend>{say(label)}</legend>
          {rows.length > 0 && <Rows rows={rows} />}
          <Button appearance="outline" scale="s" testId={`answer-${i}`} on={{ click: () => onAnswer(options) }}>
            {t('answerUse')}
          </Button>
        </fieldset>
      ))}
    </div>
  );
}
