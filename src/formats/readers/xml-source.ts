import type { Properties } from '../../engine/features';
import { decodeText, peekText } from '../text/decode';
import { parseXml, type XmlElement } from '../text/xml';
import type { ReaderInput } from './reader';

const SAMPLE_BYTES = 2 ** 24;

export function xmlRoot({ file, options, notify }: ReaderInput): Promise<XmlElement> {
  return parseXml(decodeText(file, options, notify), file.name);
}

/** Tells which elements a document has, without the cost of parsing it. */
export function elementTest({ file }: ReaderInput): (element: string) => boolean {
  const text = peekText(file.bytes, SAMPLE_BYTES);
  return (element) => new RegExp(`<(\\w+:)?${element}[\\s>]`).test(text);
}

/** Extensions nest their values in wrappers. A value keeps its own name, unless the point already has that name. */
export function addLeaves(properties: Properties, parent: XmlElement, nested: boolean): Properties {
  for (const child of parent.children) {
    if (child.children.length > 0) addLeaves(properties, child, true);
    else if (child.text !== '')
      properties[nested && child.name === 'time' ? 'extension_time' : child.name] ??= child.text;
  }
  return properties;
}
