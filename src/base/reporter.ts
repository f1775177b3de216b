export type OnProgress = (done: number, total: number) => void;

/** How a tool tells its caller what happens on the way. Results are returned, never reported. */
export interface Reporter {
  /** The message may hold users' text. */
  warn(message: string): void;
  /** Runs work that can take a while. */
  progress<T>(label: string, work: (onProgress: OnProgress) => T): T;
}
