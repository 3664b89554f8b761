import sdkConfig from '@arcgis/core/config.js';

/**
 * The Maps SDK always signs in over HTTPS, and the stand-in portal of `npm start` has no certificate. This undoes that
 * for a portal on this machine, and for no other.
 */
export function allowLocalPortal(portalUrl: string): void {
  if (!/^http:\/\/(127\.0\.0\.1|localhost)(:\d+)?(\/|$)/.test(portalUrl)) return;
  const upgraded = `${portalUrl.replace('http:', 'https:')}/`;
  const restore = (url: string): string => (url.startsWith(upgraded) ? url.replace('https:', 'http:') : url);

  sdkConfig.request.interceptors?.push({ urls: upgraded, before: (call) => void (call.url = restore(call.url)) });
  const open = window.open.bind(window);
  window.open = (url, ...rest) => open(url && restore(String(url)), ...rest);
}
