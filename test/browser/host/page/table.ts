import { sources } from './data-sources';
import { store } from './store';

/** Without a format, Experience Builder keeps three decimals and whole minutes. Dates are in the device's zone. */
function shown(value, isDate: boolean, format) {
  if (value === null || typeof value === 'string') return value;
  if (!isDate) {
    const maximumFractionDigits = format?.places ?? 3;
    return value.toLocaleString('en-US', { maximumFractionDigits, useGrouping: format?.digitSeparator ?? true });
  }
  const timeStyle = /long-?time/i.test(format?.dateFormat ?? '') ? 'medium' : 'short';
  return new Date(value).toLocaleString('en-GB', { dateStyle: 'short', timeStyle });
}

/** What the Table widget shows and exports, by heading. An output has a schema, and a map's layer a pop-up. */
export async function exportTable(id: string) {
  const { layer } = sources.get(id);
  const schema = store.getState().appConfig.dataSources[id]?.schema;
  const columns = schema
    ? Object.values(schema.fields)
    : layer.popupTemplate.fieldInfos.map(({ fieldName, label, format }) => ({ name: fieldName, alias: label, format }));
  const { features } = await layer.queryFeatures({ outFields: ['*'] });
  return features.map(({ attributes }) =>
    Object.fromEntries(
      columns.map(({ name, alias, format }) => [
        alias,
        shown(attributes[name] ?? null, layer.getField(name).type === 'date', format),
      ]),
    ),
  );
}
