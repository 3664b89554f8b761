import React from 'react';
import { useText } from '../text/text';
import { Button } from '../ui/calcite';
import { BareSelect } from '../ui/fields';
import { Callout } from '../ui/notices';
import { choicesOf, FILTER_FIELDS, summaryDateOf, type FilterField } from './filter';
import type { Explorer } from './use-explorer';

interface FiltersProps {
  explorer: Explorer;
  /** Matches again, with the summaries date by date or over all dates. Absent while that cannot be done. */
  onByDate?(byDate: boolean): void;
}

/** Offers only the fields in which the trips differ. */
export function Filters({ explorer: { result, filter, setFilter, names }, onByDate }: FiltersProps): React.ReactNode {
  const { t, date } = useText();
  const offered = React.useMemo(() => {
    const all = FILTER_FIELDS.map((field) => ({ field, values: choicesOf(result, field) }));
    return result.summary.trips.length > 1 ? all.filter(({ values }) => values.length > 1) : [];
  }, [result]);
  const routes = React.useMemo(() => choicesOf(result, 'route_id'), [result]);
  if (offered.length === 0) return null;

  const routeId = filter.route_id || (routes.length === 1 ? routes[0] : '');
  const labelOf: Record<FilterField, (value: string) => string> = {
    route_id: names.route,
    direction_id: (id) => names.direction(routeId, id),
    service_date: date,
    period: names.period,
  };
  const summaryDate = summaryDateOf(result, filter);
  const hasSummaries = Boolean(result.layers.segment_speeds?.rowCount || result.layers.stop_performance?.rowCount);
  const datesDiffer =
    offered.some(({ field }) => field === 'service_date') && (summaryDate ?? '') !== (filter.service_date ?? '');
  return (
    <>
      <div className="ommgps-filters" role="group" aria-label={t('filtersLabel')}>
        {offered.map(({ field, values }) => (
          <BareSelect
            key={field}
            label={t(`filter_${field}`)}
            scale="s"
            value={filter[field] ?? ''}
            choices={[
              { value: '', label: t(`filterAll_${field}`) },
              ...values.map((value) => ({ value, label: labelOf[field](value) })),
            ]}
            onChange={(value) => setFilter({ ...filter, [field]: value })}
            testId={`filter-${field}`}
          />
        ))}
      </div>
      {hasSummaries && datesDiffer && (
        <Callout kind="info" testId="summary-dates">
          <p>{summaryDate ? t('summariesOfOneDate', { date: date(summaryDate) }) : t('summariesOfAllDates')}</p>
          <Button
            appearance="outline"
            scale="s"
            disabled={!onByDate}
            testId="by-date"
            on={{ click: () => onByDate?.(!summaryDate) }}
          >
            {t(summaryDate ? 'summariseTogether' : 'summariseApart')}
          </Button>
        </Callout>
      )}
    </>
  );
}
