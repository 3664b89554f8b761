// Loaded on demand, with uPlot, which supplies the axes and the zoom by dragging.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { clamp } from '../../../engine/clamp';
import { QUIET_COLOUR } from '../../map/style';
import type { Formats } from '../../text/formats';
import { UNITS } from '../../text/units';
import { zoneOffsetMs } from '../../text/zoned-format';
import { drawDiagram, type OnTimeWindow, type Plot } from './draw';
import type { PlottedCall, Diagram } from './trajectories';

const MS_PER_MINUTE = 60_000;
const TICK_MINUTES = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720];
const LEAST_SPAN_MINUTES = 4;
const MARGIN_MINUTES = 3;
const HEIGHT_PX = 300;
const REACH_PX = 24;

export interface ChartOptions {
  diagram: Diagram;
  window: OnTimeWindow;
  formats: Formats;
  /** `isChosen` tells a click from mere pointing. */
  onPoint(call: PlottedCall | undefined, isChosen: boolean): void;
}

/** A time-space diagram. Its scales are in minutes of the local clock and the reader's long unit, for round ticks. */
export class Chart {
  private readonly plot: uPlot;
  private readonly resizing: ResizeObserver;
  private readonly offsetMs: number;
  private readonly unitM: number;
  private readonly whole: Record<'x' | 'y', { min: number; max: number }>;
  private marked?: PlottedCall;

  constructor(
    private readonly element: HTMLElement,
    private readonly options: ChartOptions,
  ) {
    const { diagram, formats, onPoint } = options;
    this.offsetMs = zoneOffsetMs(formats.zone, diagram.startMs);
    this.unitM = UNITS[formats.units].long.size;
    const length = diagram.trips.flat().reduce((most, { alongM }) => Math.max(most, alongM), 1) / this.unitM;
    this.whole = {
      x: { min: this.minuteOf(diagram.startMs) - MARGIN_MINUTES, max: this.minuteOf(diagram.endMs) + MARGIN_MINUTES },
      y: { min: -0.02 * length, max: 1.06 * length },
    };
    const { x, y } = this.whole;
    this.plot = new uPlot(
      this.plotOptions(),
      [
        [x.min, x.max],
        [y.min, y.max],
      ],
      element,
    );
    this.showAll();
    const { over } = this.plot;
    over.addEventListener('pointermove', (event) => event.buttons === 0 && onPoint(this.callNear(event), false));
    over.addEventListener('pointerleave', () => onPoint(undefined, false));
    over.addEventListener('click', (event) => onPoint(this.callNear(event), true));
    over.addEventListener('dblclick', () => this.showAll());
    this.resizing = new ResizeObserver(() => {
      if (element.clientWidth > 0) this.plot.setSize({ width: element.clientWidth, height: HEIGHT_PX });
    });
    this.resizing.observe(element);
  }

  private minuteOf(timeMs: number): number {
    return (timeMs + this.offsetMs) / MS_PER_MINUTE;
  }

  private plotOptions(): uPlot.Options {
    const { diagram, window, formats } = this.options;
    const axis = {
      stroke: () => getComputedStyle(this.element).color,
      font: `10px ${getComputedStyle(this.element).fontFamily}`,
      ticks: { show: false },
      gap: 3,
    };
    const timeOf = (minute: number): string => formats.hourAndMinute(minute * MS_PER_MINUTE - this.offsetMs);
    const distanceOf = (value: number, step: number): string =>
      formats.measure(value * this.unitM, 'long', step < 0.1 ? 2 : Number.isInteger(step) ? 0 : 1);
    const asGiven = (_: uPlot, min: number, max: number): [number, number] => [min, max];
    return {
      width: Math.max(this.element.clientWidth, 200),
      height: HEIGHT_PX,
      padding: [2, 14, 0, 0],
      legend: { show: false },
      cursor: {
        x: false,
        y: false,
        points: { show: false },
        drag: { x: true, y: true, uni: 30, dist: 5 },
        bind: { dblclick: () => null },
      },
      scales: { x: { time: false, range: asGiven }, y: { auto: false, range: asGiven } },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [
        {
          ...axis,
          size: 20,
          space: 45,
          incrs: TICK_MINUTES,
          grid: { stroke: `${QUIET_COLOUR}33`, width: 1 },
          values: (_, ticks) => ticks.map(timeOf),
        },
        {
          ...axis,
          size: 42,
          grid: { show: false },
          values: (_, ticks, _axis, _space, step) => ticks.map((tick) => distanceOf(tick, step)),
        },
      ],
      hooks: { draw: [(plot) => drawDiagram(this.canvasOf(plot), diagram, window, this.marked)] },
    };
  }

  private canvasOf(plot: uPlot): Plot {
    const { color, backgroundColor, fontFamily } = getComputedStyle(this.element);
    return {
      ...{
        context: plot.ctx,
        box: plot.bbox,
        ratio: uPlot.pxRatio,
        ink: color,
        paper: backgroundColor,
        font: fontFamily,
      },
      x: (timeMs) => plot.valToPos(this.minuteOf(timeMs), 'x', true),
      y: (alongM) => plot.valToPos(alongM / this.unitM, 'y', true),
    };
  }

  private callNear({ offsetX, offsetY }: MouseEvent): PlottedCall | undefined {
    const pixelsTo = ({ departureMs, alongM }: PlottedCall): number =>
      Math.hypot(
        this.plot.valToPos(this.minuteOf(departureMs), 'x') - offsetX,
        this.plot.valToPos(alongM / this.unitM, 'y') - offsetY,
      );
    const near = this.options.diagram.trips.flat().filter((call) => pixelsTo(call) <= REACH_PX);
    return near.sort((a, b) => pixelsTo(a) - pixelsTo(b))[0];
  }

  private get minutes(): { middle: number; span: number } {
    const { min, max } = this.plot.scales.x;
    const [from, to] = [min ?? this.whole.x.min, max ?? this.whole.x.max];
    return { middle: (from + to) / 2, span: to - from };
  }

  private showMinutes(middle: number, wantedSpan: number): void {
    const { min, max } = this.whole.x;
    const half = clamp(wantedSpan, LEAST_SPAN_MINUTES, max - min) / 2;
    const at = clamp(middle, min + half, max - half);
    this.plot.setScale('x', { min: at - half, max: at + half });
  }

  showAll(): void {
    this.plot.setScale('x', this.whole.x);
    this.plot.setScale('y', this.whole.y);
  }

  /** In time, about the marked call if there is one. */
  zoom(factor: number): void {
    const { middle, span } = this.minutes;
    this.showMinutes(this.marked ? this.minuteOf(this.marked.departureMs) : middle, span / factor);
  }

  /** By a share of the time in view. */
  pan(share: number): void {
    const { middle, span } = this.minutes;
    this.showMinutes(middle + share * span, span);
  }

  mark(call: PlottedCall | undefined, bringIntoView: boolean): void {
    this.marked = call;
    this.plot.redraw(false);
    if (!call || !bringIntoView) return;
    const { middle, span } = this.minutes;
    const minute = this.minuteOf(call.departureMs);
    if (Math.abs(minute - middle) > span / 2) this.showMinutes(minute, span);
    const { min = 0, max = 0 } = this.plot.scales.y;
    if (call.alongM < min * this.unitM || call.alongM > max * this.unitM) this.plot.setScale('y', this.whole.y);
  }

  destroy(): void {
    this.resizing.disconnect();
    this.plot.destroy();
  }
}
