/**
 * Takes the place of the `rfc4648` package in our bundles (see webpack/aliases.js). The geoid's package decodes 2 MB
 * with it on loading, which the platform's own decoder does several times faster.
 */
export const base64 = {
  parse(text: string): Uint8Array {
    if (typeof Buffer === 'function') return Buffer.from(text, 'base64');
    const characters = atob(text);
    const bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
    return bytes;
  },
};
