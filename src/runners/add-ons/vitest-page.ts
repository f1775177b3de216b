// The half of Vitest's `toMatchScreenshot` that runs in the page, where the test's retries and `test.fails` are known.
import { addAssertion, type RunnerAssertion } from "../report";

export const SCREENSHOT_COMMAND = "__vitest_screenshotMatcher";

/** A picture that Vitest has saved. Version 4.0 gives its path alone. */
type SavedPicture = string | { path: string } | null;

export interface ScreenshotAnswer {
  pass: boolean;
  reference?: SavedPicture;
  actual?: SavedPicture;
  /** Added by vitest-screenshots.ts in the main process. */
  assertion?: Omit<RunnerAssertion, "test">;
}

interface Commands {
  triggerCommand(name: string, ...rest: unknown[]): Promise<unknown>;
}

const WRAPPED = Symbol.for("test-better.screenshots");

/** Does nothing outside browser mode. */
export function hookPageScreenshots(global: object): void {
  const commands: Commands | undefined = Reflect.get(global, "__vitest_browser_runner__")?.commands;
  if (commands === undefined || WRAPPED in commands) return;
  const { triggerCommand } = commands;
  const decide = ({ assertion, ...answer }: ScreenshotAnswer): ScreenshotAnswer =>
    assertion && addAssertion(global, assertion) && !answer.pass ? { pass: true } : answer;
  Object.assign(commands, {
    [WRAPPED]: true,
    triggerCommand(name: string, ...rest: unknown[]): Promise<unknown> {
      const answer = triggerCommand.call(commands, name, ...rest);
      return name === SCREENSHOT_COMMAND ? (answer as Promise<ScreenshotAnswer>).then(decide) : answer;
    },
  });
}
