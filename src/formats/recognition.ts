import type { Message } from '../engine/message';
import type { ColumnRole, ReadOptions } from './read-options';

/** Rows that needed care. None of them is dropped from a track. */
export interface RowCounts {
  /** Coordinates empty, unreadable, or marked as no fix. */
  noFix: number;
  /** At 0,0, which loggers write for no fix. */
  atZero: number;
  noTime: number;
  outOfOrder: number;
  repeatedTime: number;
}

/** What a reader made of one file, for the user to check and correct. Plain data. */
export interface Recognition {
  file: string;
  format: string;
  rowCount: number;
  /** Every column of the file. */
  columnNames: string[];
  /** The column that has each role. */
  columns: Partial<Record<ColumnRole, string>>;
  units: Partial<Record<ColumnRole, string>>;
  /** In words, such as "GPS week and second". Absent when there are no times. */
  timeForm?: string;
  timeFormText?: Message;
  /** The zone applied to times that state none. Absent when every time states its own. */
  timeZone?: string;
  odometerKind?: 'cumulative' | 'increments' | 'speed';
  tripFields: string[];
  tripCount: number;
  counts: RowCounts;
  /** Of a track: the options under which more rows of it are read in the same way, with nothing left to guess. */
  reading?: ReadOptions;
  /** The nearest rivals of that reading, and the options that choose each. */
  passedOver?: { label: Message; options: ReadOptions }[];
}
