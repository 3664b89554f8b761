import type { Command } from 'commander';
import { OmmgpsError, type Answer } from '../../engine/errors';
import { inEnglish, msg } from '../../engine/message';
import { SIMULATED_LABEL } from '../../reports/evaluation/comparison-text';
import { textTable } from '../../reports/evaluation/text-table';
import type { ColumnRole } from '../../formats/read-options';
import type { Recognition, RowCounts } from '../../formats/recognition';
import { counted } from '../../engine/counted';
import { inspectJob, type InspectedInput, type Inspection } from '../../pipeline/load/inspect';
import { INPUT_ROLES } from '../../pipeline/job';
import { SOURCE_FLAGS } from '../flags/source-flags';
import { hostFor } from '../host';
import { jobsFromFlags } from '../job-from-flags';
import { clockText } from '../output/summary-text';
import { InputReader } from '../read-files';
import { print } from '../terminal';

const FORMAT_VERSION = 1;
const COUNT_TEXTS: Record<keyof RowCounts, string> = {
  noFix: 'without a fix',
  atZero: 'at 0,0',
  noTime: 'without a time',
  outOfOrder: 'out of order',
  repeatedTime: 'with a repeated time',
};

function recognitionLines(recognition: Recognition): string[] {
  const { file, format, rowCount, columns, columnNames, units, timeForm, timeZone, odometerKind, tripFields, counts } =
    recognition;
  const details: Partial<Record<ColumnRole, (string | undefined)[]>> = {
    time: [timeForm, timeZone],
    odometer: [odometerKind],
  };
  const roles = (Object.keys(columns) as ColumnRole[]).map((role) => {
    const detail = [...(details[role] ?? []), units[role]].filter(Boolean).join(', ');
    return [role, `${columns[role]}${detail && ` (${detail})`}`];
  });
  const troubled = (Object.keys(COUNT_TEXTS) as (keyof RowCounts)[]).filter((name) => counts[name] > 0);
  const rows = [
    ...roles,
    ['trips by', tripFields.join(', ')],
    [
      'other columns',
      columnNames.filter((name) => ![...Object.values(columns), ...tripFields].includes(name)).join(', '),
    ],
    ['passed over', (recognition.passedOver ?? []).map(({ label }) => inEnglish(label)).join('; ')],
    ['rows', [rowCount, ...troubled.map((name) => `${counts[name]} ${COUNT_TEXTS[name]}`)].join(', ')],
  ];
  return [
    `  ${file} (${format})`,
    textTable(
      rows.filter(([, text]) => text).map(([label, text]) => [`    ${label}`, text]),
      2,
    ),
  ];
}

/** The first rows under one of the readings that are in question. */
function answerLines({ label, rows }: Answer): string[] {
  const degrees = (value: number): string => (Number.isNaN(value) ? '-' : value.toFixed(6));
  const cells = rows.map(({ vehicle, timeMs, lonDeg, latDeg }) => [
    `    ${Number.isNaN(timeMs) ? '-' : clockText(timeMs)}`,
    `lon ${degrees(lonDeg)}`,
    `lat ${degrees(latDeg)}`,
    vehicle,
  ]);
  return [`  As ${inEnglish(label)}:`, ...(rows.length > 0 ? [textTable(cells, 4)] : [])];
}

function inputLines({ role, names, description, recognised, fields, layers, error }: InspectedInput): string[] {
  const named = names.length > 5 ? counted(names.length, 'file') : names.join(' ');
  return [
    `--${SOURCE_FLAGS[role].flag} ${named}: ${error ? 'CANNOT BE READ' : description}`,
    ...(error ? [`  ${OmmgpsError.fromRecord(error).message}`] : []),
    ...(layers ? [`  layers: ${layers.join(', ')}`] : []),
    ...(error?.answers?.flatMap(answerLines) ?? []),
    ...(fields?.length ? [`  fields: ${fields.join(', ')}`] : []),
    ...recognised.flatMap(recognitionLines),
  ];
}

function inspectionText({ inputs, trips, simulated }: Inspection): string {
  const rows = trips.map(({ tripId, startMs, endMs, rows, fixes, hasOdometer }) => [
    tripId,
    clockText(startMs),
    clockText(endMs),
    String(rows),
    String(fixes),
    hasOdometer ? 'yes' : 'no',
  ]);
  const table = textTable([['trip', 'start (UTC)', 'end (UTC)', 'rows', 'fixes', 'odometer'], ...rows], 3);
  return [
    ...(simulated ? [SIMULATED_LABEL] : []),
    ...inputs.flatMap(inputLines),
    ...(trips.length > 0 ? ['', table] : []),
  ].join('\n');
}

export async function inspect(command: Command): Promise<void> {
  const jobs = await jobsFromFlags(command, new InputReader());
  if (!jobs.some((job) => INPUT_ROLES.some((role) => job[role]))) {
    const remedy = msg`Name a file or a folder. A flag such as --track before it says what it is, and shows why it cannot be read.`;
    throw new OmmgpsError('missing-input', msg`There is nothing that OMMGPS recognises.`, remedy);
  }
  const host = await hostFor(command, jobs);
  const drives: Inspection[] = [];
  for (const job of jobs) drives.push(await inspectJob(job, host));
  const asJson = command.opts().format === 'json';
  print(
    asJson
      ? JSON.stringify({ format: 'ommgps-inspection', version: FORMAT_VERSION, drives }, null, 2)
      : drives.map(inspectionText).join('\n\n'),
  );
  const [error] = drives.flatMap(({ inputs }) => inputs.flatMap((input) => input.error ?? []));
  if (error) throw OmmgpsError.fromRecord(error);
}
