/** The stand-alone page's English text. A translation names each key with "app." in front. */
export const APP_MESSAGES = {
  title: 'Track Matching',
  map: 'Map',
  open: 'Open map or layer',
  openLabel: 'Web map or layer',
  openPlaceholder: 'Item id, item page or service URL',
  openHelp: 'A web map replaces the map. A layer is added to it.',
  openSubmit: 'Open',
  notAnAddress: 'That is neither an item nor a service. Paste the address of its page in ArcGIS, or its id.',
  notAMap: '“{title}” is of the type {type}. Choose a web map or a layer.',
  cannotOpen: 'Could not open {name}: {reason}',
  cannotOpenRemedy: 'Check the address. If it is private, sign in first.',
  cannotDraw: 'The map cannot be drawn: {reason} Files can still be matched and exported.',
  signIn: 'Sign in',
  signOut: 'Sign out {user}',
  cannotSignIn: 'Signing in failed: {reason}',
  popupBlocked: 'The browser blocked the sign-in window. Allow pop-ups for this page, and try again.',
  lightTheme: 'Light theme',
  darkTheme: 'Dark theme',
  legend: 'Legend',
  layers: 'Layers',
  timeSlider: 'Time slider ({timeZone})',
};

export type AppText = (key: keyof typeof APP_MESSAGES, values?: Record<string, string>) => string;
