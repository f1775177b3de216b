// A test can expect a snapshot matcher to throw, as the tests of a custom matcher do. This file has no imports, so a
// browser can run it.

/** The frames through which Chai, Vitest and node:assert call a function whose error they want to see. */
const CATCHING_FRAME =
  /^\s*at (?:[\w$]+\.)?(?:(?:assertThrows|getError|__VITEST_REJECTS__) \(.*[\\/]node_modules[\\/]|(?:getActual|waitForActual) \(node:assert)/m;

/** Whether a stack leads through `toThrow`, `assert.throws` or a similar assertion. */
export const isThrowExpected = (stack = ""): boolean => CATCHING_FRAME.test(stack);
