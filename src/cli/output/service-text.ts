import { counted } from '../../engine/counted';
import { formatShare } from '../../reports/evaluation/text-table';
import type { StreetTotals } from '../../reports/roads/coverage';
import type { ServiceSummary, ServiceTotal } from '../../reports/service/service-summary';

type Count = { [Name in keyof ServiceTotal]: ServiceTotal[Name] extends number ? Name : never }[keyof ServiceTotal];

function streetsText({ roads, driven, doubtful, lengthM, drivenM }: StreetTotals): string {
  const inDoubt = doubtful > 0 ? `; ${doubtful} more left out for low confidence` : '';
  return `${driven.toLocaleString('en')} of ${counted(roads, 'road')}, ${formatShare(drivenM, lengthM)} of their length${inDoubt}`;
}

/** The headline figures of a run with a timetable or roads, each as a label and its text. */
export function serviceFigures(service: ServiceSummary | undefined): [string, string][] {
  const sum = (name: Count): number => service?.totals.reduce((total, counts) => total + counts[name], 0) ?? 0;
  const [judged, scheduled, headways] = [
    sum('early') + sum('on_time') + sum('late'),
    sum('scheduled_visits'),
    sum('headways'),
  ];
  const [onTime, early, late] = (['on_time', 'early', 'late'] as const).map((name) => formatShare(sum(name), judged));
  const figures: [string, number, string][] = [
    ['On time', judged, `${onTime} of ${judged} calls at timepoints; early ${early}, late ${late}`],
    ['Observed', scheduled, `${formatShare(sum('observed_visits'), scheduled)} of ${scheduled} scheduled calls`],
    ['Bunched', headways, `${formatShare(sum('bunched'), headways)} of ${headways} headways`],
    ['Left out', sum('left_out'), `${counted(sum('left_out'), 'call')} of low confidence`],
    ['Streets served', service?.streets?.roads ?? 0, service?.streets ? streetsText(service.streets) : ''],
  ];
  return figures.flatMap(([label, count, text]): [string, string][] => (count > 0 ? [[label, text]] : []));
}
