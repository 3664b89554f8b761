import type { Cell, Properties } from '../../engine/features';
import type { Domain } from '../rest-types';
import { fieldNamed, type ServiceLayer } from './service-layer';

const LATEST_DATE_MS = 8.64e15;

/**
 * Makes a layer's attributes read as they do on a map. Dates become ISO 8601 text. A coded field keeps its code,
 * which joins and filters need, and gains a `_label` twin with the description.
 */
export function attributeDecoder(layer: ServiceLayer): (attributes: Properties) => Properties {
  const { fields, info } = layer;
  const dates = fields.filter((field) => field.type === 'esriFieldTypeDate');
  const typeField = info.typeIdField ? fieldNamed(layer, info.typeIdField) : undefined;
  const types = new Map(info.types?.map((type) => [String(type.id), type]));
  const isCoded = (domain?: Domain | null): boolean => Boolean(domain?.codedValues);
  const coded = fields.filter(
    (field) =>
      !fieldNamed(layer, `${field.name}_label`) &&
      (isCoded(field.domain) ||
        (field === typeField && types.size > 0) ||
        [...types.values()].some((type) => isCoded(type.domains?.[field.name]))),
  );

  const isoText = (value: Cell): Cell => {
    if (typeof value !== 'number' || Math.abs(value) > LATEST_DATE_MS) return value ?? null;
    // Such a layer holds wall-clock times, and without the Z the time zone setting applies to them.
    return new Date(value).toISOString().slice(0, info.datesInUnknownTimezone ? -1 : undefined);
  };

  return (attributes) => {
    const decoded = { ...attributes };
    for (const { name } of dates) decoded[name] = isoText(attributes[name]);
    const type = typeField && types.get(String(attributes[typeField.name]));
    for (const field of coded) {
      const codes = type?.domains?.[field.name]?.codedValues ?? field.domain?.codedValues;
      const label = codes?.find(({ code }) => code === attributes[field.name])?.name;
      decoded[`${field.name}_label`] = label ?? (field === typeField ? type?.name : undefined) ?? null;
    }
    return decoded;
  };
}
