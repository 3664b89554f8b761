/** In every file that has a place for it. Other programs find "Simulated by OMMGPS", so those words must stay. */
export const LABEL = 'Simulated by OMMGPS. Not real data.';
