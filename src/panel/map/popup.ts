import type Graphic from '@arcgis/core/Graphic';
import type { PopupTemplateProperties } from '@arcgis/core/PopupTemplate';
import type { FieldSpec, Layer, LayerId } from '../../reports/layer';
import { esriFields } from '../../formats/write/esri-features';
import { fieldAlias, fieldFact } from '../text/fields';
import type { Text } from '../text/text';
import { aliasInArcgis, numberFormat } from './field-format';

export interface Wording {
  text: Text;
  /** Such as "Route 7 · To Station". */
  nameLine(routeId: string, directionId: string): string;
}

/** A report's row has some twenty fields. These answer its question, and the rest are folded away. */
const LEADING_FIELDS: Partial<Record<LayerId, string[]>> = {
  stop_performance: ['on_time_percent', 'median_delay_s', 'visits', 'mean_headway_s', 'bunched_percent'],
  segment_speeds: ['p20_speed_mps', 'p50_speed_mps', 'trips'],
  halts: ['duration_s', 'start_utc', 'vehicle_id'],
  coverage: ['passes', 'driven_percent', 'vehicles', 'last_utc'],
  deviations: ['trips', 'passing_trips', 'length_m', 'furthest_m', 'last_utc'],
};

/** Names a report's place, and under it the route and the period. */
function headingOf(attributes: Record<string, unknown>, { text, nameLine }: Wording): HTMLElement[] {
  const value = (...fields: string[]): string => String(fields.map((field) => attributes[field]).find(Boolean) ?? '');
  const [from, to] = ['from', 'to'].map((end) => value(`${end}_stop_name`, `${end}_stop_id`));
  const period = value('period') && text.lookUp(`period_${value('period')}`, value('period'));
  const [place, service] = ['b', 'div'].map((tag) => document.createElement(tag));
  place.textContent = from ? text.t('fromTo', { from, to }) : value('stop_name', 'stop_id', 'road_name');
  service.textContent = [nameLine(value('route_id'), value('direction_id')), period].filter(Boolean).join(' · ');
  service.style.cssText = 'margin-block-end: 4px; font-size: 0.85em';
  return [place, service];
}

function cell(tag: 'th' | 'td', content: string): HTMLElement {
  const element = document.createElement(tag);
  element.textContent = content;
  // Inline, since a pop-up may lie in a shadow tree that our style sheet does not reach.
  element.style.cssText = 'padding: 3px 8px 3px 0; text-align: start; vertical-align: top; overflow-wrap: anywhere';
  if (tag === 'th') Object.assign(element.style, { fontWeight: 'normal', width: '50%' });
  else element.style.fontWeight = '500';
  return element;
}

/** The SDK's own field list renders markup, links and images that it finds in a value. This one shows text as text. */
export function popupOf({ spec, columns }: Layer, wording: Wording): PopupTemplateProperties {
  const { text } = wording;
  const names = esriFields(spec).map(({ name }) => name);
  const leading = LEADING_FIELDS[spec.id];
  function content({ graphic }: { graphic: Graphic }): HTMLElement {
    function tableOf(fields: FieldSpec[]): HTMLElement {
      const table = document.createElement('table');
      table.className = 'ommgps-popup';
      table.style.cssText = 'width: 100%; border-collapse: collapse';
      for (const field of fields) {
        const value = graphic.attributes[names[spec.fields.indexOf(field)]];
        if (value === null || value === undefined) continue;
        const [name, shown] = fieldFact(spec, field, value, text);
        table.insertRow().append(cell('th', name), cell('td', shown));
      }
      return table;
    }
    if (!leading) return tableOf(spec.fields);
    const [whole, more, summary] = ['div', 'details', 'summary'].map((tag) => document.createElement(tag));
    summary.textContent = text.t('popupMore');
    summary.style.cssText = 'padding-block: 6px; cursor: pointer';
    more.append(summary, tableOf(spec.fields.filter(({ name }) => !leading.includes(name))));
    whole.append(
      ...headingOf(graphic.attributes, wording),
      tableOf(leading.flatMap((name) => spec.fields.find((field) => field.name === name) ?? [])),
      more,
    );
    return whole;
  }
  // Tables and the like take their columns from fieldInfos.
  const fieldInfos = spec.fields.map((field, c) => ({
    fieldName: names[c],
    label: aliasInArcgis(field, fieldAlias(spec, field, text)),
    format:
      field.type === 'date' ? { dateFormat: 'short-date-long-time-24' as const } : numberFormat(field, columns[c]),
  }));
  return { title: text.t(`layer_${spec.id}`), outFields: ['*'], fieldInfos, content };
}
