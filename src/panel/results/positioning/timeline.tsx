import React from 'react';
import { clamp } from '../../../engine/clamp';
import { DOUBTFUL_BELOW, type Source } from '../../../engine/positions';
import { useMarker } from '../../map/navigate';
import { SOURCE_COLOURS } from '../../map/style';
import type { View } from '../../props';
import { useText } from '../../text/text';
import { Swatch } from '../../map/swatch';
import { COLUMNS, positionNearest, sourceRuns, traceOf, type TripSeries } from './series';

interface ChartProps {
  series: TripSeries;
  index: number;
  field: string;
  label: string;
  format(value: number): string;
  /** Keeps a steady value from looking wild. */
  leastRange: number;
  fromZero?: boolean;
}

function Cursor({ x }: { x: number }): React.ReactElement {
  return <div className="ommgps-cursor" style={{ left: `${100 * x}%` }} />;
}

function Chart({
  series,
  index,
  field,
  label,
  format,
  leastRange,
  fromZero = false,
}: ChartProps): React.ReactElement | null {
  const values = series.numbers(field);
  const trace = React.useMemo(
    () => traceOf(series, values, leastRange, fromZero),
    [series, values, leastRange, fromZero],
  );
  if (!trace) return null;
  return (
    <div>
      <div className="ommgps-spread">
        <span>{label}</span>
        <b>{format(values[index])}</b>
      </div>
      <div className="ommgps-plot ommgps-chart">
        <svg viewBox={`0 -4 ${COLUMNS} 108`} preserveAspectRatio="none">
          <path d={trace.path} />
        </svg>
        <div className="ommgps-axis">
          <span>{format(trace.high)}</span>
          <span>{fromZero ? 0 : format(trace.low)}</span>
        </div>
        <Cursor x={series.x[index]} />
      </div>
    </div>
  );
}

function indexAfterKey(key: string, index: number, count: number): number | undefined {
  const page = Math.ceil(count / 20);
  const steps: Record<string, number | undefined> = {
    ArrowRight: 1,
    ArrowUp: 1,
    ArrowLeft: -1,
    ArrowDown: -1,
    PageUp: page,
    PageDown: -page,
    Home: -count,
    End: count,
  };
  const step = steps[key];
  return step === undefined ? undefined : clamp(index + step, 0, count - 1);
}

interface TimelineProps {
  series: TripSeries;
  /** The position that the analyst chose, here or on the map. */
  chosen?: number;
  onChoose(index: number): void;
  view?: View;
}

/** Pointing previews a position on the map. A click, a drag or an arrow key chooses it, and the map follows. */
export function Timeline({ series, chosen, onChoose, view }: TimelineProps): React.ReactElement {
  const { t, lookUp, clock, zonedClock, length, number, percent } = useText();
  const [hovered, setHovered] = React.useState<number>();
  const strip = React.useRef<HTMLDivElement>(null);
  const marked = hovered ?? chosen;
  const index = Math.min(marked ?? 0, series.rows.length - 1);
  const placeOf = (field: string): number => (marked === undefined ? NaN : series.numbers(field)[index]);
  useMarker(view, placeOf('lon'), placeOf('lat'), hovered === undefined);

  const runs = React.useMemo(() => sourceRuns(series), [series]);
  const when = (i: number): string =>
    series.timed ? clock(series.numbers('time_utc')[i]) : t('positionNumber', { number: i + 1 });
  const now = series.timed ? zonedClock(series.numbers('time_utc')[index]) : when(index);
  const source = series.cell('source', index) as Source;
  const reason = series.cell('reason', index);

  function onPointer(event: React.PointerEvent): void {
    const { left, width } = (strip.current ?? event.currentTarget).getBoundingClientRect();
    const at = positionNearest(series, (event.clientX - left) / width);
    const pressed = event.buttons === 1;
    setHovered(pressed ? undefined : at);
    if (pressed) onChoose(at);
  }
  function onKeyDown(event: React.KeyboardEvent): void {
    const next = indexAfterKey(event.key, index, series.rows.length);
    if (next === undefined) return;
    event.preventDefault();
    setHovered(undefined);
    onChoose(next);
  }

  return (
    <>
      <div
        className="ommgps-timeline"
        data-testid="timeline"
        dir="ltr"
        role="slider"
        tabIndex={0}
        aria-label={t('timelineLabel')}
        aria-valuemin={1}
        aria-valuemax={series.rows.length}
        aria-valuenow={index + 1}
        aria-valuetext={t('timelineValue', {
          time: now,
          source: t(`source_${source}`),
          sigma: length(series.numbers('sigma_m')[index]),
        })}
        onPointerDown={onPointer}
        onPointerMove={onPointer}
        onPointerLeave={() => setHovered(undefined)}
        onKeyDown={onKeyDown}
      >
        <div>
          <div className="ommgps-spread">
            <b>{now}</b>
            <b className="ommgps-key">
              <Swatch colour={SOURCE_COLOURS[source]} shape="dot" />
              {t(`source_${source}`)}
            </b>
          </div>
          <div ref={strip} className="ommgps-plot ommgps-strip">
            <svg viewBox={`0 0 ${COLUMNS} 1`} preserveAspectRatio="none" shapeRendering="crispEdges">
              {runs.map(({ from, to, source: own }) => (
                <rect key={from} x={from} width={to - from} height={1} fill={SOURCE_COLOURS[own]} />
              ))}
            </svg>
            <Cursor x={series.x[index]} />
          </div>
          <div className="ommgps-spread ommgps-ends">
            <span>{when(0)}</span>
            <span>{when(series.rows.length - 1)}</span>
          </div>
        </div>
        <Chart
          series={series}
          index={index}
          field="sigma_m"
          label={t('chartSigma')}
          format={length}
          leastRange={2}
          fromZero
        />
        {series.numbers('confidence').some((confidence) => confidence < DOUBTFUL_BELOW) && (
          <Chart
            series={series}
            index={index}
            field="confidence"
            label={t('chartConfidence')}
            format={percent}
            leastRange={1}
            fromZero
          />
        )}
        <Chart
          series={series}
          index={index}
          field="offset_m"
          label={t('chartOffset')}
          format={length}
          leastRange={5}
          fromZero
        />
        <Chart
          series={series}
          index={index}
          field="odometer_factor"
          label={t('chartFactor')}
          format={(value) => number(value, 3)}
          leastRange={0.01}
        />
      </div>
      <p className="ommgps-hint ommgps-two-lines">
        {reason && marked !== undefined
          ? t('timelineReason', { reason: lookUp(`reason_${reason}`, String(reason)) })
          : t(view ? 'timelineHelp' : 'timelineHelpNoMap')}
      </p>
    </>
  );
}
