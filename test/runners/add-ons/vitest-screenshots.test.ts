// The guards around Vitest's screenshot command, with a stand-in for it. A check runs the real one in Chromium.
import assert from "node:assert/strict";
import { mkdtempSync, promises, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setHookedTest } from "../../../src/host/run/runner";
import { hookPageScreenshots, SCREENSHOT_COMMAND } from "../../../src/runners/add-ons/vitest-page";
import { wrapScreenshotCommand } from "../../../src/runners/add-ons/vitest-screenshots";

/** Calls the command from a page whose hook answers `forgives`. The baseline is missing. */
async function takeScreenshot({ isStable, forgives }: { isStable: boolean; forgives: boolean }) {
  const folder = mkdtempSync(join(tmpdir(), "tb-shots-"));
  const [baseline, attachment] = [join(folder, "baseline.png"), join(folder, "attachment.png")];
  const seen = { mode: "", added: [] as unknown[], baseline, pass: false };
  const command = wrapScreenshotCommand(async ({ project }) => {
    await promises.readFile(baseline).catch(() => {});
    seen.mode = Reflect.get(project.serializedConfig.snapshotOptions, "updateSnapshot");
    writeFileSync(attachment, "new");
    return { pass: false, reference: isStable ? { path: attachment } : null };
  });
  const project = {
    serializedConfig: { snapshotOptions: { updateSnapshot: "new" } },
    config: { browser: { name: "b" } },
  };
  const commands = { triggerCommand: (_: string) => command({ testPath: "a.test.js", project }) };
  const page = { __vitest_browser_runner__: { commands } };
  setHookedTest(page, {
    add: ({ target, change }) => seen.added.push([target, change.old, change.new]) && forgives,
  } as never);
  hookPageScreenshots(page);
  seen.pass = (await commands.triggerCommand(SCREENSHOT_COMMAND)).pass;
  rmSync(folder, { recursive: true });
  return seen;
}

test("Vitest takes a screenshot with updates off, and it passes only if the hook forgives it", async () => {
  for (const forgives of [true, false]) {
    const { mode, added, baseline, pass } = await takeScreenshot({ isStable: true, forgives });
    assert.deepEqual([mode, added, pass], ["none", [[baseline, null, "new"]], forgives]);
  }
});

test("a screenshot that kept changing stays a failure", async () => {
  const { added, pass } = await takeScreenshot({ isStable: false, forgives: true });
  assert.deepEqual([added, pass], [[], false]);
});
