import type { SettingGroup, ValuesOf } from './spec';

export const REPORT_SETTINGS = {
  reportZone: {
    kind: 'text',
    flag: 'report-zone',
    label: 'Time zone of reports',
    default: '',
    help: 'For periods and service dates, such as America/New_York. Unless set: the timetable’s, else the track’s time zone, else that of the place.',
  },
  periods: {
    kind: 'text',
    flag: 'periods',
    label: 'Periods of the day',
    default: 'owl=0-4, early=4-7, am_peak=7-10, midday=10-15, pm_peak=15-20, evening=20-24',
    help: 'Names and local hours, such as peak=6:30-9, night=22-5. Summaries also have all_day.',
  },
  earlyS: {
    kind: 'number',
    flag: 'on-time-early',
    label: 'On time: at most this early',
    unit: 's',
    default: 60,
    min: 0,
    max: 3600,
    help: 'A vehicle that leaves a timepoint earlier than this is early.',
  },
  lateS: {
    kind: 'number',
    flag: 'on-time-late',
    label: 'On time: at most this late',
    unit: 's',
    default: 300,
    min: 0,
    max: 7200,
    help: 'A vehicle that leaves a timepoint later than this is late.',
  },
  shortestHaltS: {
    kind: 'number',
    flag: 'shortest-halt',
    label: 'Shortest halt',
    unit: 's',
    default: 15,
    min: 1,
    max: 86400,
    help: 'The layer of halts leaves out shorter ones.',
  },
  haltDistanceM: {
    kind: 'number',
    flag: 'halt-distance',
    label: 'Halt distance',
    unit: 'm',
    default: 15,
    min: 0,
    max: 1000,
    help: 'A vehicle that moves up by less than this and stands again is still in the same halt.',
  },
  byDate: {
    kind: 'switch',
    flag: 'by-date',
    label: 'Summarise each date apart',
    default: false,
    help: 'Gives stop performance and segment speeds rows for each service date.',
  },
} as const satisfies SettingGroup;

export type ReportSettings = ValuesOf<typeof REPORT_SETTINGS>;
