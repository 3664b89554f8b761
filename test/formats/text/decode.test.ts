import { decodeText } from '../../../src/formats/text/decode';
import { parseJson } from '../../../src/formats/text/json';
import { parseXml } from '../../../src/formats/text/xml';

const decode = (bytes, options = {}) => {
  const codes = [];
  return [decodeText({ name: 'a', bytes: Uint8Array.from(bytes) }, options, ({ code }) => codes.push(code)), ...codes];
};

describe('text', () => {
  const text = 'Straße;Höhe\n1;2\n';

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 without', Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-32', new Uint8Array(Uint32Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0)).buffer)],
    ['padding', Buffer.from(`${text}\x1a\0\0`)],
  ])('reads %s without a guess', (_, bytes) => expect(decode(bytes)).toEqual([text]));

  it.each([
    ['Straße € “x”', '53747261df65208020937894'],
    ['Время;Широта;Долгота', 'c2f0e5ecff3bd8e8f0eef2e03bc4eeebe3eef2e0'],
    ['時刻,緯度,経度,バスの番号です', '8e9e8d8f2c88dc93782c8c6f93782c836f835882cc94d48d8682c582b7'],
  ])('guesses the code page of %s, and says so', (expected, hex) => {
    expect(decode(Buffer.from(hex, 'hex'))).toEqual([expected, 'encoding-guessed']);
  });

  it('obeys the user’s encoding, and an XML declaration', () => {
    expect(decode([0xa3, 0xf3, 0x64, 0x9f], { encoding: 'windows-1250' })).toEqual(['Łódź']);
    expect(decode(Buffer.from('<?xml version="1.0" encoding="ISO-8859-2"?>\xa3', 'latin1'))[0].at(-1)).toBe('Ł');
    expect(() => decode([65], { encoding: 'klingon' })).toThrow(/no text encoding/);
  });

  it('names an empty file and an old workbook', () => {
    expect(() => decode(Buffer.from('\ufeff \n'))).toThrow(/empty/);
    expect(() => decode([0xd0, 0xcf, 0x11, 0xe0, 0xa1])).toThrow(/\.xls.*Save it as/);
  });
});

describe('JSON', () => {
  it('forgives NaN, comments and trailing commas, but not inside strings', () => {
    expect(parseJson('// note\n{"a": NaN, "b": "NaN // ,]", "c": [1,],}', 'a')).toEqual({
      a: null,
      b: 'NaN // ,]',
      c: [1],
    });
  });

  it('tells a cut file from a faulty one, and limits nesting', () => {
    expect(() => parseJson('{"a":\n[1,', 'f')).toThrow(/f, line 2: The JSON ends/);
    expect(() => parseJson('{"a":1\n"b":2}', 'f')).toThrow(/f, line 2: This is not valid/);
    expect(() => parseJson('['.repeat(1e6), 'f')).toThrow(/nested deeper/);
  });
});

describe('XML', () => {
  it('drops prefixes, and keeps a bare ampersand as text', async () => {
    const root = await parseXml('\n<?xml version="1.0"?><a><x:b k="1">A & B &lt; <![CDATA[&amp;]]></x:b></a>', 'f');
    expect(root.children).toMatchObject([{ name: 'b', attributes: { k: '1' }, text: 'A & B < &amp;' }]);
  });

  it('expands no entity of a DOCTYPE', async () => {
    expect((await parseXml('<!DOCTYPE a [<!ENTITY e "boom">]><a>&e;</a>', 'f')).text).toBe('&e;');
  });

  it('tells a cut file from a faulty one, and limits nesting', async () => {
    await expect(parseXml('<a><b>', 'f')).rejects.toThrow(/ends before/);
    await expect(parseXml('<a>\n<b></a>', 'f')).rejects.toThrow(/line 2: This is not valid/);
    await expect(parseXml('<a>'.repeat(1e5), 'f')).rejects.toThrow(/nested deeper/);
  });
});
