import React from 'react';
import { toErrorRecord, type ErrorRecord } from '../../../engine/errors';
import type { Layer } from '../../../reports/layer';
import { useMarker } from '../../map/navigate';
import { useClickedFeature } from '../../map/picking';
import { PUNCTUALITY_COLOURS, QUIET_COLOUR } from '../../map/style';
import { Swatch } from '../../map/swatch';
import { useText } from '../../text/text';
import { Action } from '../../ui/calcite';
import { BareSelect } from '../../ui/fields';
import { ErrorCallout } from '../../ui/notices';
import { Section } from '../../ui/section';
import { textsOf } from '../cells';
import type { Explorer } from '../use-explorer';
import type { Chart } from './chart';
import { callAfterKey, diagramOf, LINE_FIELDS, linesAmong, type PlottedCall, type Diagram } from './trajectories';

const TOOLS = [
  { key: 'zoomIn', icon: 'magnifying-glass-plus', use: (chart: Chart) => chart.zoom(2) },
  { key: 'zoomOut', icon: 'magnifying-glass-minus', use: (chart: Chart) => chart.zoom(1 / 2) },
  { key: 'panEarlier', icon: 'chevron-left', use: (chart: Chart) => chart.pan(-1 / 2) },
  { key: 'panLater', icon: 'chevron-right', use: (chart: Chart) => chart.pan(1 / 2) },
  { key: 'zoomAll', icon: 'zoom-out-fixed', use: (chart: Chart) => chart.showAll() },
] as const;

/** The filters reach the rest. */
const MOST_LINES_OFFERED = 100;

interface DiagramProps {
  explorer: Explorer;
  layer: Layer;
}

function Key(): React.ReactElement {
  const { t } = useText();
  return (
    <ul className="ommgps-legend">
      {(['early', 'on_time', 'late'] as const).map((name) => (
        <li key={name} className="ommgps-key">
          <Swatch colour={PUNCTUALITY_COLOURS[name]} shape="line" />
          {t(`punctuality_${name}`)}
        </li>
      ))}
      <li className="ommgps-key">
        <Swatch colour={QUIET_COLOUR} shape="dashes" />
        {t('scheduled')}
      </li>
    </ul>
  );
}

/** Pointing previews a call on the map. A click or an arrow key chooses it, and so does a click on the map's stop. */
function TimeSpaceDiagram({ explorer, layer, diagram }: DiagramProps & { diagram: Diagram }): React.ReactElement {
  const text = useText();
  const { t } = text;
  const { view, result } = explorer;
  const element = React.useRef<HTMLDivElement>(null);
  const [chart, setChart] = React.useState<Chart>();
  const [error, setError] = React.useState<ErrorRecord>();
  const [hovered, setHovered] = React.useState<PlottedCall>();
  const [chosen, setChosen] = React.useState<PlottedCall>();
  const call = hovered ?? chosen;
  const calls = React.useMemo(() => diagram.trips.flat(), [diagram]);

  React.useEffect(() => {
    const onPoint = (pointed: PlottedCall | undefined, isChosen: boolean): void => {
      setHovered(isChosen ? undefined : pointed);
      if (isChosen) setChosen(pointed);
    };
    let made: Chart | undefined;
    let isWanted = true;
    setChosen(undefined);
    import('./chart')
      .then((loaded) => {
        if (!isWanted || !element.current) return;
        setChart(
          (made = new loaded.Chart(element.current, { diagram, window: result.settings, formats: text, onPoint })),
        );
      })
      .catch((cause: unknown) => setError(toErrorRecord(cause)));
    return () => {
      isWanted = false;
      made?.destroy();
      setChart(undefined);
    };
  }, [diagram, result, text]);
  React.useEffect(() => chart?.mark(call, !hovered), [chart, call, hovered]);

  const place =
    layer.geometry.kind === 'point' && call
      ? [layer.geometry.lonDeg[call.row], layer.geometry.latDeg[call.row]]
      : [NaN, NaN];
  useMarker(view, place[0], place[1], !hovered);
  const stops = explorer.layers.find(({ id }) => id === 'stop_performance');
  useClickedFeature(view, stops?.layer, (objectId) => {
    const stopId = stops && textsOf(stops.data, 'stop_id')(objectId - 1);
    const there = calls.filter(({ row }) => textsOf(layer, 'stop_id')(row) === stopId);
    setChosen(there.sort((a, b) => (b.delayS || 0) - (a.delayS || 0))[0]);
  });

  function onKeyDown(event: React.KeyboardEvent): void {
    const next = callAfterKey(event.key, diagram, call);
    if (!next) return;
    event.preventDefault();
    setHovered(undefined);
    setChosen(next);
  }
  const cell = (field: string): string => (call ? textsOf(layer, field)(call.row) : '');
  const where = cell('stop_name') || cell('stop_id');
  const when =
    call &&
    [
      text.zonedClock(call.departureMs),
      Number.isNaN(call.delayS) ? '' : text.delay(call.delayS),
      t('tripNamed', { id: cell('trip_id') }),
    ]
      .filter(Boolean)
      .join(' · ');
  if (error) return <ErrorCallout error={error} />;
  return (
    <div className="ommgps-field">
      <div className="ommgps-tools" dir="ltr">
        {TOOLS.map(({ key, icon, use }) => (
          <Action
            key={key}
            icon={icon}
            scale="s"
            text={t(key)}
            title={t(key)}
            testId={key}
            on={{ click: () => chart && use(chart) }}
          />
        ))}
      </div>
      <div
        ref={element}
        className="ommgps-diagram"
        data-testid="diagram"
        dir="ltr"
        role="slider"
        tabIndex={0}
        aria-label={t('diagramLabel')}
        aria-valuemin={1}
        aria-valuemax={calls.length}
        aria-valuenow={call ? calls.indexOf(call) + 1 : 1}
        aria-valuetext={call ? `${where} · ${when}` : t('diagramKeys')}
        onKeyDown={onKeyDown}
      />
      {calls.some(({ delayS }) => !Number.isNaN(delayS)) && <Key />}
      <p className="ommgps-hint ommgps-readout" data-testid="diagram-readout">
        {call ? (
          <>
            <b>{where}</b>
            <br />
            {when}
          </>
        ) : (
          t('diagramHelp')
        )}
      </p>
    </div>
  );
}

export function DiagramSection({ explorer, layer, startOpen }: DiagramProps & { startOpen: boolean }): React.ReactNode {
  const { t, date } = useText();
  const [wasOpened, setWasOpened] = React.useState(startOpen);
  const rows = explorer.rowsOf('stop_times');
  const lines = React.useMemo(() => linesAmong(layer, rows), [layer, rows]);
  const [chosenKey, setChosenKey] = React.useState<string>();
  const line = lines.find(({ key }) => key === chosenKey) ?? lines.at(0);
  const diagram = React.useMemo(() => line && diagramOf(layer, line.rows), [layer, line]);
  if (!line || !diagram) return null;

  function labelOf([row]: number[]): string {
    const [routeId, directionId, serviceDate] = LINE_FIELDS.map((field) => textsOf(layer, field)(row));
    return [explorer.names.line(routeId, directionId), serviceDate && date(serviceDate)].filter(Boolean).join(' · ');
  }
  const choices = lines.slice(0, MOST_LINES_OFFERED).map(({ key, rows: own }) => ({ value: key, label: labelOf(own) }));
  return (
    <Section
      heading={t('diagramHeading')}
      description={choices.length > 1 ? t('diagramSummary') : labelOf(line.rows)}
      icon="graph-time-series"
      startOpen={startOpen}
      onOpen={() => setWasOpened(true)}
      testId="time-space"
    >
      {choices.length > 1 && (
        <BareSelect
          label={t('diagramLine')}
          scale="s"
          value={line.key}
          choices={choices.sort((a, b) => a.value.localeCompare(b.value, 'en', { numeric: true }))}
          onChange={setChosenKey}
          testId="diagram-line"
        />
      )}
      {wasOpened && <TimeSpaceDiagram explorer={explorer} layer={layer} diagram={diagram} />}
    </Section>
  );
}
