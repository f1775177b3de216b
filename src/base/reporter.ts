export type OnProgress = (done: number, total: number) => void;

/** How a tool reports warnings and progress to its caller. Its results are returned instead. */
export interface Reporter {
  /** The message may contain users' text, so the implementation must escape it. */
  warn(message: string): void;
  /** Runs work that can take a while. */
  progress<T>(label: string, work: (onProgress: OnProgress) => T): T;
}
