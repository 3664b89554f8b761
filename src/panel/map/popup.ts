import type Graphic from '@arcgis/core/Graphic';
import type { PopupTemplateProperties } from '@arcgis/core/PopupTemplate';
import type { Layer } from '../../reports/layer';
import { esriFields } from '../../formats/write/esri-features';
import { fieldAlias, fieldValue } from '../text/fields';
import type { Text } from '../text/text';
import { aliasInArcgis, numberFormat } from './field-format';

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
  function content({ graphic }: { graphic: Graphic }): HTMLElement {
    const table = document.createElement('table');
    table.className = 'ommgps-popup';
    table.style.cssText = 'width: 100%; border-collapse: collapse';
    spec.fields.forEach((field, c) => {
      const value = graphic.attributes[names[c]];
      if (value === null || value === undefined) return;
      table
        .insertRow()
        .append(cell('th', fieldAlias(spec, field, text)), cell('td', fieldValue(spec, field, value, text)));
    });
    return table;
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
