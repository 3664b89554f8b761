import { PUNCTUALITY_COLOURS, QUIET_COLOUR } from '../../map/style';
import type { PlottedCall, Diagram } from './trajectories';

/** A canvas, with the places on it of a time and a distance. */
export interface Plot {
  context: CanvasRenderingContext2D;
  box: { left: number; top: number; width: number; height: number };
  /** Canvas pixels in one of CSS. */
  ratio: number;
  x(timeMs: number): number;
  y(alongM: number): number;
  ink: string;
  paper: string;
  font: string;
}

export interface OnTimeWindow {
  earlyS: number;
  lateS: number;
}

const LABEL_PX = 10;

function colourOf({ delayS }: PlottedCall, { earlyS, lateS }: OnTimeWindow): string {
  return PUNCTUALITY_COLOURS[delayS < -earlyS ? 'early' : delayS > lateS ? 'late' : 'on_time'];
}

function stroke({ context, ratio }: Plot, points: number[][], colour: string, widthPx: number, dashPx = 0): void {
  context.beginPath();
  for (const [x, y] of points) if (Number.isFinite(x)) context.lineTo(x, y);
  context.setLineDash(dashPx ? [dashPx * ratio, dashPx * ratio] : []);
  Object.assign(context, { strokeStyle: colour, lineWidth: widthPx * ratio, lineJoin: 'round' }).stroke();
}

function drawTrip(plot: Plot, calls: PlottedCall[], window: OnTimeWindow, isMarked: boolean): void {
  const at = (timeMs: number, { alongM }: PlottedCall): number[] => [plot.x(timeMs), plot.y(alongM)];
  const scheduled = calls.flatMap((call) => [at(call.scheduledArrivalMs, call), at(call.scheduledDepartureMs, call)]);
  stroke(plot, scheduled, isMarked ? plot.ink : QUIET_COLOUR, isMarked ? 1.5 : 1, 2.5);
  calls.forEach((call, i) => {
    const before = i > 0 ? [at(calls[i - 1].departureMs, calls[i - 1])] : [];
    const points = [...before, at(call.arrivalMs, call), at(call.departureMs, call)];
    stroke(plot, points, colourOf(call, window), isMarked ? 3.5 : 1.75);
  });
}

/** Names as many timepoints as leave the lines room. */
function drawTimepoints(plot: Plot, { timepoints }: Diagram): void {
  const { context, box, ratio } = plot;
  Object.assign(context, { font: `${LABEL_PX * ratio}px ${plot.font}`, textAlign: 'left', textBaseline: 'bottom' });
  let lastY = Infinity;
  for (const { name, alongM } of timepoints) {
    const y = plot.y(alongM);
    if (lastY - y < 3.5 * LABEL_PX * ratio || y > box.top + box.height) continue;
    lastY = y;
    stroke(
      plot,
      [box.left, box.left + box.width].map((x) => [x, y]),
      `${QUIET_COLOUR}66`,
      1,
    );
    Object.assign(context, { strokeStyle: plot.paper, lineWidth: 3 * ratio, fillStyle: plot.ink });
    context.strokeText(name, box.left + 2 * ratio, y - ratio);
    context.fillText(name, box.left + 2 * ratio, y - ratio);
  }
}

/** Each trip as it ran, coloured by its delay, and dashed as it was scheduled. */
export function drawDiagram(plot: Plot, diagram: Diagram, window: OnTimeWindow, marked: PlottedCall | undefined): void {
  const { context, box, ratio } = plot;
  context.save();
  context.beginPath();
  context.rect(box.left, box.top, box.width, box.height);
  context.clip();
  for (const calls of diagram.trips) drawTrip(plot, calls, window, marked !== undefined && calls.includes(marked));
  drawTimepoints(plot, diagram);
  if (marked) {
    context.beginPath();
    context.setLineDash([]);
    context.arc(plot.x(marked.departureMs), plot.y(marked.alongM), 5 * ratio, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: plot.ink, lineWidth: 2 * ratio }).stroke();
  }
  context.restore();
}
