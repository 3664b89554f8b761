import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { LIMITS } from '../limits';
import { nestedTooDeeply } from './document';

/** Names are without their namespace prefix. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  /** The element's own text, trimmed. */
  text: string;
  line: number;
}

/** Slips that hand-made files often have, and that leave the structure clear. */
const HARMLESS = /undefined entity|disallowed character|XML declaration|text data outside of root|malformed comment/;
const BARE_AMPERSAND = /<!\[CDATA\[[^]*?(?:\]\]>|$)|&(?!#?\w{1,20};)/g;

/**
 * The root of a light tree. Entities that a DOCTYPE defines are never expanded or fetched.
 * `takeChild` is handed each of the root's children as it ends, and the tree then does without them.
 */
export async function parseXml(
  text: string,
  file: string,
  takeChild?: (child: XmlElement) => void,
): Promise<XmlElement> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const top: XmlElement = { name: '', attributes: {}, children: [], text: '', line: 0 };
  const open = [top];
  let ended = false;

  const addText = (part: string): void => void (open[open.length - 1].text += part);
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', (tag) => {
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    const element = { name, attributes: tag.attributes, children: [], text: '', line: parser.line };
    open[open.length - 1].children.push(element);
    if (open.push(element) > LIMITS.documentDepth) throw nestedTooDeeply(file);
  });
  parser.on('closetag', () => {
    const element = open.pop();
    if (element) element.text = element.text.trim();
    if (!element || !takeChild || open.length !== 2) return;
    Object.assign(open[1], { children: [], text: '' });
    takeChild(element);
  });
  parser.on('error', (cause) => {
    if (HARMLESS.test(cause.message)) return;
    const place = { file, line: parser.line, cause };
    if (ended) {
      throw new OmmgpsError(
        'truncated-input',
        msg`The XML ends before it is complete.`,
        msg`Export or copy it again.`,
        place,
      );
    }
    const problem = msg`This is not valid XML (${cause.message.replace(/^[\d:\s]+|\.$/g, '')}).`;
    throw new OmmgpsError('bad-value', problem, msg`Correct it there, or export it again.`, place);
  });

  parser.write(text.replace(BARE_AMPERSAND, (found) => (found === '&' ? '&amp;' : found)));
  ended = true;
  parser.close();
  return top.children[0];
}

export function childrenNamed(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((child) => child.name === name);
}

export function childText(parent: XmlElement, name: string): string | undefined {
  return parent.children.find((child) => child.name === name)?.text;
}

/** In document order, without looking inside those found. */
export function descendantsNamed(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.flatMap((child) => (child.name === name ? [child] : descendantsNamed(child, name)));
}
