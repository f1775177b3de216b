// What `tb` promises for Playwright's snapshots, as far as it shows without a browser. A check runs it on older releases.
import assert from "node:assert/strict";
import { test } from "node:test";
import { baseline, configOf, HEAD, playwrightProject } from "./project";

const KINDS = `${HEAD}
test("files", async () => {
  expect("same").toMatchSnapshot("same.txt");
  expect("after").toMatchSnapshot("text.txt");
  expect.soft(Buffer.from([0, 255])).toMatchSnapshot();
  expect("other").not.toMatchSnapshot("same.txt");
});
test("pictures", async () => {
  await Promise.all([expect(pageOf("after")).toHaveScreenshot("old.png"), expect(pageOf("first")).toHaveScreenshot("new.png")]);
});
test("trees", async () => {
  await expect(treeOf("- link")).toMatchAriaSnapshot();
  await expect(treeOf("- list:\\n  - listitem")).toMatchAriaSnapshot("");
  await expect(treeOf("- button")).toMatchAriaSnapshot(\`
    - link
  \`);
});
`;

const TRIES = `${HEAD}
test.describe("retried", () => {
  test.describe.configure({ retries: 1 });
  test("recovers", ({}, { retry }) => expect(["loading", "ready"][retry]).toMatchSnapshot("recovers.txt"));
  test("differs", ({}, { retry }) => {
    expect("new " + retry).toMatchSnapshot("added.txt");
    expect("try " + retry).toMatchSnapshot("differs.txt");
  });
});
test("polled", async () => {
  const [values, quick] = [["loading", "ready", "early", "late"], { intervals: [1] }];
  await expect(() => expect(values.shift()).toMatchSnapshot("polled.txt")).toPass(quick);
  await expect(() => {
    expect(values[0]).toMatchSnapshot("first.txt");
    expect(values.shift()).toBe("late");
  }).toPass(quick);
  await expect(() => expect("never").toMatchSnapshot()).toPass({ timeout: 500, intervals: [100] });
  await expect.poll(() => "stuck", { timeout: 500 }).toMatchSnapshot("stuck.txt");
});
`;

const FAILURES = `${HEAD}
test("expected to fail", () => {
  expect("after").toMatchSnapshot("expected.txt");
  test.fail();
});
test("has no literal", async () => {
  const tree = "- link";
  await expect(treeOf("- button")).toMatchAriaSnapshot(tree);
});
test("fails anyway", async () => {
  expect("after").toMatchSnapshot("saved.txt");
  await expect.soft(pageOf("moving")).toHaveScreenshot("moving.png");
  await expect.soft(pageOf("moving")).toHaveScreenshot("moving-new.png");
  let tries = 0;
  await expect.soft(() => expect(tries++ ? "ready" : "loading").toMatchSnapshot("late.txt")).toPass({ timeout: 60000, intervals: [70000] });
});
`;

const stored = (testFile: string, texts: Record<string, string>) =>
  Object.fromEntries(Object.entries(texts).map(([name, text]) => [baseline(testFile, name), text]));

export function playwrightRules(label: string, modules?: string): void {
  test(`${label}: each kind of snapshot becomes a patch, and no run writes a baseline`, async () => {
    const files = stored("a.spec.js", { "same.txt": "same", "text.txt": "before", "old.png": "\0before" });
    // The setting asks Playwright to write, and only its flag may do that under tb.
    const config = configOf({ updateSnapshots: "changed" });
    await using project = await playwrightProject(
      { "tests/a.spec.js": KINDS, "playwright.config.js": config, ...files },
      modules,
    );

    const checked = await project.tbWith(["test", "--check"], "-u");
    assert.equal(checked.code, 1, checked.output);
    assert.match(checked.output, /3 failed.*Snapshots: 1 passed, 4 new, 3 changed/s);
    assert.deepEqual([project.changes(), await project.pending()], ["", []]);

    const { output } = await project.tbWith(["test"]);
    assert.match(output, /3 passed.*Snapshots: 1 passed, 4 new, 3 changed/s);
    assert.match(output, /changed +tests\/a\.spec\.js:5 .*text/);
    assert.equal(project.changes(), "");

    assert.equal((await project.tb("accept")).code, 0);
    const accepted = project.changes();
    await project.tb("undo");
    const updated = await project.tbWith(["test"], "-u", "--update-source-method=overwrite");
    assert.equal(accepted, project.changes(), updated.output);
  });

  test(`${label}: retries and pollers go on as without tb, and their last try counts`, async () => {
    const ready = ["recovers.txt", "differs.txt", "polled.txt", "polled-1.txt", "stuck.txt"].map((name) => [
      name,
      "ready",
    ]);
    await using project = await playwrightProject(
      { "tests/a.spec.js": TRIES, ...stored("a.spec.js", Object.fromEntries(ready)) },
      modules,
    );
    const { output } = await project.tbWith(["test"]);
    assert.match(output, /2 flaky.*1 passed/s);
    assert.deepEqual(await project.proposals(), [
      "added.txt: new 1",
      "differs.txt: try 1",
      "first.txt: late",
      "polled-1.txt: never",
      "stuck.txt: stuck",
    ]);
    assert.equal(project.changes(), "");
  });

  test(`${label}: a failure passes only if it was saved as a patch`, async () => {
    const texts = { "expected.txt": "before", "saved.txt": "before", "moving.png": "\0before", "late.txt": "ready" };
    await using project = await playwrightProject(
      { "tests/a.spec.js": FAILURES, ...stored("a.spec.js", texts) },
      modules,
    );
    const { code, output } = await project.tbWith(["test"]);
    assert.equal(code, 1);
    assert.match(output, /2 failed\n.*has no literal.*\n.*fails anyway.*\n +1 passed/);
    assert.equal(output.match(/^ +Failed to take two consecutive stable screenshots/gm)?.length, 2, output);
    assert.match(output, /Timeout 60000ms exceeded while waiting on the predicate/);
    assert.match(output, /not a plain literal/);
    assert.deepEqual(await project.proposals(), ["saved.txt: after"]);
    assert.equal(project.changes(), "");
  });

  test(`${label}: prune deletes only the baselines that it can prove unused`, async () => {
    const uses = 'test("uses", () => expect("").toMatchSnapshot("used.txt"));\n';
    const testFiles = {
      "done.spec.js": `${uses}test("asks", ({}, info) => void info.snapshotPath("asked.txt"));`,
      "skipped.spec.js": `${uses}test.skip("later", () => {});`,
      "step.spec.js": `${uses}test("step", () => test.step.skip("later", () => {}));`,
      "filtered.spec.js": `${uses}test("slow", () => {});`,
      "unlucky.spec.js": `${uses}test("fails", () => { throw new Error(); });`,
    };
    const unused = [baseline("done.spec.js", "old-main.txt"), baseline("gone.spec.js", "old-main.png")];
    const spared = [
      ...Object.keys(testFiles).map((file) => baseline(file, "used-main.txt")),
      ...Object.keys(testFiles).flatMap((file) => (file === "done.spec.js" ? [] : baseline(file, "old-main.txt"))),
      baseline("done.spec.js", "asked-main.txt"),
      baseline("done.spec.js", "old-main.txt", "sunos"),
      baseline("done.spec.js", "old-not-main.txt"),
      baseline("done.spec.js", "old-webkit-main.txt"),
      baseline("gone.spec.js", "old-not-main.png"),
      baseline("another.config.js", "old-main.txt"),
      "tests/done.spec.js-snapshots/shared.aria.yml",
      "tests/done.spec.js-snapshots/README.md",
    ];
    await using project = await playwrightProject(
      {
        "playwright.config.js": configOf({ projects: [{ name: "main" }, { name: "not-main" }] }),
        ...Object.fromEntries(Object.entries(testFiles).map(([file, text]) => [`tests/${file}`, HEAD + text])),
        ...Object.fromEntries([...unused, ...spared].map((file) => [file, ""])),
      },
      modules,
    );
    const { output } = await project.tbWith(["prune", "--delete"], "--project=main", "--grep-invert=slow");
    assert.deepEqual(
      [...unused, ...spared].filter((file) => !project.exists(file)),
      unused,
      output,
    );
  });
}
