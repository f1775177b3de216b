// A poller calls a function again and again until it stops throwing. This file has no imports, so a browser can run it.

/** The frames through which Vitest, Testing Library, Playwright and wait-for-expect call the polled function. */
const POLLER_FRAME =
  /^\s*at (?:async )?(?:[\w$]+\.)?(?:checkCallback|checkRealTimersCallback|pollAgainstDeadline|pollMatcher|toPass|doCheck|promise(?= .*[\\/]vitest[\\/]dist[\\/]))\b.*[\\/]node_modules[\\/].*(?:vitest|testing-library|playwright|wait-for-expect)/m;

/** How many frames to capture, so that a poller shows above helpers and frameworks. */
export const POLLER_DEPTH = 200;

/**
 * Whether a stack has a poller's frame. If the poller does not await its function, the frame is gone after that
 * function's first `await`.
 */
export function hasPollerFrame(stack: string): boolean {
  return POLLER_FRAME.test(stack);
}
