// The tests of one file as a Vitest worker keeps them: which is running, whether it will be retried, and how they ended.
import { vitestExpect } from "../../host/run/runner";
import type { FileReport } from "../report";
import { type FileTask, type Task, taskTitle, testsIn } from "./task";

export class VitestTests {
  private readonly byId: Map<string, Task>;
  /** Vitest keeps one retry count across all repeats of a test. These are its values at the latest try and repeat. */
  private readonly retries = new Map<Task, { atTry: number; atRepeat: number }>();

  constructor(readonly file: FileTask) {
    this.byId = new Map(testsIn(file).map((task) => [task.id, task]));
  }

  withId(id: string): Task | undefined {
    return this.byId.get(id);
  }

  /** The tests that have begun and not ended. Vitest sets the duration when a test is over. */
  get running(): Task[] {
    return [...this.byId.values()].filter(({ result }) => result && "retryCount" in result && !("duration" in result));
  }

  /** Notes the start of a try, and returns whether it is a retry, as opposed to a first try or a repeat. */
  beginTry(task: Task): boolean {
    const [count, last] = [task.result?.retryCount ?? 0, this.retries.get(task)];
    const isRetry = last !== undefined && count > last.atTry;
    this.retries.set(task, { atTry: count, atRepeat: isRetry ? last.atRepeat : count });
    return isRetry;
  }

  /** Whether Vitest runs the test again if this try fails. `message` is the error's message, if it is known. */
  willRetry(task: Task, message?: string): boolean {
    const { count = 0, condition } = typeof task.retry === "object" ? task.retry : { count: task.retry, condition: 0 };
    const used = (task.result?.retryCount ?? 0) - (this.retries.get(task)?.atRepeat ?? 0);
    const isExcluded = message !== undefined && condition instanceof RegExp && message.search(condition) < 0;
    return used < count && !isExcluded;
  }

  /** Fails a test and lets it go on, as `expect.soft` does. Returns false if that did not work. */
  failLater(task: Task, error: Error): boolean {
    const expect = vitestExpect();
    if (expect === undefined) return false;
    const [{ assertionCalls }, errors] = [expect.getState(), task.result?.errors?.length ?? 0];
    try {
      expect
        .soft(undefined)
        .withTest(task)
        .toSatisfy(() => {
          throw error;
        });
    } catch {
      // The caller throws the error instead.
    }
    // `expect.assertions` must not count this call.
    expect.setState({ assertionCalls });
    return (task.result?.errors?.length ?? 0) > errors;
  }

  outcome(): Pick<FileReport, "unfinished" | "failed"> {
    const unfinished = [...this.byId.values()].filter(
      ({ result, fails, mode }) => mode !== "todo" && (result?.state !== "pass" || fails),
    );
    return { unfinished: unfinished.map(taskTitle), failed: this.file.result?.state === "fail" };
  }
}
