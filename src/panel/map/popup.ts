import type Graphic from '@arcgis/core/Graphic';
import type { PopupTemplateProperties } from '@arcgis/core/PopupTemplate';
import type { FieldSpec, Layer, LayerId } from '../../reports/layer';
import { esriFields } from '../../formats/write/esri-features';
import { fieldAlias, fieldFact } from '../text/fields';
import type { Text } from '../text/text';
import { aliasInArcgis, numberFormat } from './field-format';

/** A report's row has some twenty fields. These answer its question, and the rest are folded away. */
const LEADING_FIELDS: Partial<Record<LayerId, string[]>> = {
  stop_performance: [
    'stop_name',
    'route_id',
    'period',
    'on_time_percent',
    'median_delay_s',
    'visits',
    'mean_headway_s',
    'bunched_percent',
  ],
  segment_speeds: [
    'from_stop_name',
    'to_stop_name',
    'road_name',
    'route_id',
    'period',
    'p20_speed_mps',
    'p50_speed_mps',
    'trips',
  ],
  halts: ['stop_name', 'road_name', 'vehicle_id', 'start_utc', 'duration_s'],
  coverage: ['road_name', 'passes', 'driven_percent', 'vehicles', 'last_utc'],
  deviations: ['route_id', 'trips', 'passing_trips', 'length_m', 'furthest_m', 'last_utc'],
};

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
export function popupOf({ spec, columns }: Layer, text: Text): PopupTemplateProperties {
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
    whole.append(tableOf(leading.flatMap((name) => spec.fields.find((field) => field.name === name) ?? [])), more);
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
