/** What went wrong: a matcher, a snapshot, a fixture, a deadline, a property, or the way the library was called. */
export type FailureKind = "assertion" | "snapshot" | "setup" | "timeout" | "property" | "usage";

/** A place in the user's source. The file is relative to the folder that the run started in, if it lies below it. */
export interface Location {
  file: string;
  line: number;
  column: number;
}

/** What a matcher found wrong in one place. */
export interface Finding {
  /** The path within the value, as a selector. `.` is the value itself. */
  path: string;
  expected?: string;
  actual?: string;
  diff?: { old: string; new: string };
  notes?: string[];
}

/** The facts of a failure, as plain data. */
export interface Details {
  /** The assertion as it is written in the source. */
  expression?: string;
  /** The steps from the checked value to the one that was matched. */
  via?: string[];
  mismatches?: Finding[];
  /** The failures that this one is made of. */
  failures?: Failure[];
  /** The breadcrumbs of `trace`, oldest first. */
  trace?: string[];
  /** How often `eventually` ran its probe. */
  tries?: number;
  /** For a failed property: how to replay it, and its first and shrunk input as text. */
  property?: { seed: number; path: string; first: string; shrunk: string };
  /** The paths at which a structured value differs. */
  paths?: string[];
  /** The two texts that differ. `old` is `null` where nothing was stored. */
  diff?: { old: string | null; new: string };
  /** Extra remarks for the reader. */
  notes?: string[];
  /** What to do next. */
  next?: string;
}

/** Everything that a `TestError`'s message is rendered from. */
export interface Failure {
  kind: FailureKind;
  /** The first line of the message. */
  summary: string;
  location?: Location;
  /** The labels of the `context` calls around the failure, outermost first. */
  context?: string[];
  cause?: unknown;
  details?: Details;
}
