/** Something the user should know that does not stop the work. */
export interface Notice {
  /** An `assumption` is a guess that the user can override; a `warning` is a loss of data or accuracy. */
  level: 'info' | 'assumption' | 'warning';
  /** Stable, in kebab case, for programs. */
  code: string;
  message: string;
  file?: string;
  tripId?: string;
}

export type Notify = (notice: Notice) => void;
