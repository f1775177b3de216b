// The page of `tb review --web` in Chromium. SCREENSHOTS=<folder> also keeps pictures of it.
import assert from "node:assert/strict";
import { after, before, type TestContext, test } from "node:test";
import type { Browser } from "playwright-core";
import { tempProject } from "../../test/project/temp-project";
import { changedProject, record, script, stateOf } from "../../test/tools/review/recorded";
import { served } from "../../test/tools/web/served";
import { launchChromium, openTab } from "./browser";
import { MARKUP, textProject } from "./shop";

let browser: Browser;
before(async () => {
  browser = await launchChromium();
});
after(() => browser?.close());

async function review(t: TestContext, made = textProject(), options = {}, ...args: string[]) {
  const project = await made;
  const server = await served(project, ["review", "--web", "--no-open", ...args]);
  t.after(async () => {
    await server[Symbol.asyncDispose]();
    await project[Symbol.asyncDispose]();
  });
  const plans = (...names: string[]) =>
    names.map((name) => /plan: (\w+)/.exec(project.read(`__snapshots__/a__${name}.snap.txt`))?.[1]).join(" ");
  const waiting = async () => (await project.pending()).map(({ name }) => (name === MARKUP ? "markup" : String(name)));
  return { project, server, plans, waiting, tab: await openTab(t, browser, server.address, options) };
}

test("the keyboard alone takes each decision, undoes it, and ends the command", async (t) => {
  const { project, server, plans, waiting, tab } = await review(t);
  const before = stateOf(project);
  await tab.press("a");
  assert.deepEqual([plans("ada", "bo", "cy"), await tab.title()], ["pro free free", 'changed "bo"']);
  await tab.press("r", "s");
  assert.deepEqual([plans("ada", "bo", "cy"), (await waiting())[0]], ["pro free free", "cy"]);
  await tab.shows("2 of 8 patches decided, 1 skipped");
  await tab.press("u", "Backspace", "u");
  assert.deepEqual([stateOf(project), await tab.title()], [before, 'changed "ada"']);

  await tab.press("G");
  assert.equal((await waiting())[0], "di");
  await tab.press("u", "Enter", "Escape", "Space", "u", "u", "u", "g");
  assert.deepEqual([plans("ada", "bo", "cy", "di"), await tab.title()], ["pro pro pro free", 'changed "di"']);
  await tab.press("u", "S", "A", "n");
  await tab.shows("0 of 8 patches decided, 3 skipped");
  await tab.press("A", "y");
  await tab.shows(/Accepted 4 patches; 1 patch was refused/);
  assert.deepEqual(await waiting(), ["ada", "bo", "cy", "clash"]);
  await tab.press("R", "y");
  await tab.shows("You skipped 3 patches");
  await tab.press("ArrowRight", "g");
  await tab.shows("All done");
  await tab.assertAccessible();
  await tab.keepPicture("done");
  await tab.page.keyboard.press("q");
  await tab.shows(/Accepted 7 patches, rejected 1/);
  assert.equal(await server.ended, 0);
});

test("the keyboard reaches the list, the filter and the views, and typing decides nothing", async (t) => {
  const { project, tab } = await review(t);
  const before = stateOf(project);
  await tab.press("n", "ArrowRight", "p");
  assert.equal(await tab.title(), 'changed "bo"');
  await tab.press("]");
  assert.equal(await tab.title(), 'changed "di"');
  for (const text of ["one-off", "A team account", /selector \.nme matched nothing/, "at .plan, .seats"]) {
    await tab.shows(text, "#reader");
  }
  assert.match((await tab.texts(".in-call")).join(), /^assertSnapshot\(account\("di"/);

  await tab.press("/", ...'"rows" late', "Enter");
  assert.deepEqual([await tab.title(), await tab.texts("output")], ['changed "rows"', ["1 of 6 decisions"]]);
  const lines = async () => (await tab.texts(".change .diff:not(.source) .line")).length;
  assert.equal(await lines(), 8);
  await tab.press("w");
  assert.equal(await lines(), 61);
  await tab.press("v");
  assert.equal(await lines(), 120);

  await tab.press("/", "Escape");
  for (let tabs = 0; (await tab.page.locator("[role=listbox]:focus").count()) === 0; tabs++) {
    assert.ok(tabs < 10);
    await tab.press("Shift+Tab");
  }
  await tab.press("ArrowUp", "Enter");
  assert.equal(await tab.title(), "changed inline");
  await tab.press("?", "a");
  await tab.shows("Undo the last decision", "dialog");
  await tab.press("Escape");
  assert.deepEqual([stateOf(project), await tab.texts("dialog")], [before, []]);
});

test("the buttons decide, a filter narrows a group, and a refusal stays on the screen", async (t) => {
  const { project, plans, waiting, tab } = await review(t);
  await tab.page.getByRole("searchbox").fill('"cy"');
  await tab.shows("The filter leaves 1 of them");
  await tab.click("Accept");
  await tab.click("Clear the filter");
  await tab.click("Reject this one");
  await tab.shows("2 of 8 patches decided");
  assert.deepEqual([plans("ada", "bo", "cy"), (await waiting())[0]], ["free free pro", "bo"]);
  await tab.click("Undo");
  project.edit("__snapshots__/a__bo.snap.txt", "free", "edited");
  await tab.click("Accept all 2");
  await tab.shows(/Refused: .*a__bo\.snap\.txt/);
  assert.equal(plans("ada", "bo"), "pro edited");
  await tab.keepPicture("refused");
  await tab.click("Skip");
  await tab.page.getByRole("option", { name: "clash" }).click();
  await tab.shows(/cannot be accepted/, "#reader");
  assert.ok(await tab.page.getByRole("button", { name: "Accept", exact: true }).isDisabled());
});

test("two tabs share one review, and a replaced patch is shown before it can be accepted", async (t) => {
  const { project, server, plans, tab } = await review(t);
  const other = await openTab(t, browser, server.address);
  await tab.press("a");
  await other.shows(/"ada" was decided or removed elsewhere/);
  await other.press("u");
  await tab.shows("0 of 8 patches decided");
  assert.equal(plans("ada"), "free");

  // This tab hears nothing of the next run, so its key arrives with the old value on the screen.
  await other.page.route("**/pulse", (route) => route.fulfill({ json: { version: stale } }));
  const { version: stale } = await server.overview();
  await other.goTo('"bo"');
  await record(project, { NEXT: "1", bo: "gold" });
  await tab.shows("has just been given another value");
  assert.deepEqual(await tab.texts(".change ins"), ["plan: gold"]);
  assert.deepEqual(await other.texts(".change ins"), ["plan: pro"]);
  await other.press("a");
  await other.shows(/Nothing was changed; 1 patch had been replaced/);
  assert.deepEqual([plans("bo"), await other.texts(".change ins")], ["free", ["plan: gold"]]);
  await other.press("a");
  assert.equal(plans("bo"), "gold");
});

test("a key that comes just after the value changed, or that is held down, decides nothing", async (t) => {
  const { project, plans, tab } = await review(t);
  await tab.page.evaluate(`new MutationObserver((_, observer) => {
    if (!document.querySelector(".change").textContent.includes("gold")) return;
    observer.disconnect();
    dispatchEvent(new KeyboardEvent("keydown", { key: "a" }));
  }).observe(document.body, { subtree: true, childList: true, characterData: true })`);
  await record(project, { NEXT: "1", ada: "gold" });
  await tab.shows("has just been given another value");
  await tab.settled();
  await tab.page.evaluate('dispatchEvent(new KeyboardEvent("keydown", { key: "a", repeat: true }))');
  await tab.press("n");
  assert.equal(plans("ada"), "free");
});

test("a group asks before it accepts lines of a shape that was not on the screen", async (t) => {
  const calls =
    'for (const key of "abcdefghijklmnopqrstuvwxyz") assertSnapshot({ [key + "x"]: next ? "public" : "private" }, key);';
  const { tab, waiting } = await review(t, changedProject(calls));
  await tab.press("g");
  await tab.shows("has not been on the screen", "dialog");
  await tab.assertAccessible();
  await tab.keepPicture("question");
  await tab.press("n");
  assert.equal((await waiting()).length, 26);
  await tab.press("f", "f");
  await tab.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
  await tab.press("b", "b", "g");
  assert.deepEqual(await waiting(), []);
});

test("new patches appear, and a stopped server is named", async (t) => {
  const made = changedProject('assertSnapshot(next ?? "0", "n");').then(async (project) => {
    await project.tb("reject");
    return project;
  });
  const { project, server, tab } = await review(t, made);
  await tab.shows("Nothing to review");
  await record(project, { NEXT: "1" });
  await tab.shows('"n"', "#change-title");
  await server[Symbol.asyncDispose]();
  await tab.shows("The review has stopped", "[role=alert]");
  assert.ok(await tab.page.getByRole("button", { name: "Accept", exact: true }).isDisabled());
  await tab.assertAccessible();
  await tab.keepPicture("stopped");
});

test("a branch shows renames and deletions, with its own words", async (t) => {
  const file = "__snapshots__/a.test.js.snap";
  const snap = (entries: object) =>
    `// Jest Snapshot v1\n${Object.entries(entries)
      .map(([key, text]) => `\nexports[\`${key} 1\`] = \`\n${text}\n\`;\n`)
      .join("")}`;
  const order = (total: number) => `{\n  "customer": "someone",\n  "state": "paid",\n  "total": ${total},\n}`;
  const made = tempProject({
    ".gitignore": "node_modules\n",
    [file]: snap({ "adds up": order(3), gone: "first of two", "gone too": "another" }),
  }).then(async (project) => {
    for (const args of [
      "init",
      "add .",
      "-c user.name=test -c user.email=test@test.invalid commit --no-gpg-sign -m start",
    ]) {
      await project.run("git", args.split(" "));
    }
    project.write({ [file]: snap({ "sums up": order(30) }) });
    return project;
  });
  const { project, tab } = await review(t, made, {}, "--base", "HEAD");
  await tab.shows("Review --base HEAD", "h1");
  await tab.goTo("sums");
  await tab.shows(/"adds up 1" → "sums up 1"/, ".change");
  await tab.keepPicture("rename");
  await tab.click("Mark as read");
  await tab.shows(/Marked .* as read/);
  await tab.click("2 deleted");
  await tab.settled();
  assert.deepEqual(await tab.texts(".listed li"), [`${file} "gone 1"`, `${file} "gone too 1"`]);
  await tab.keepPicture("deleted");
  await tab.click("Revert all 2");
  await tab.shows("3 of 3");
  assert.match(project.read(file), /first of two.*another/s);
});

test("a merge conflict shows the new value against both sides, and accepting repairs the file", async (t) => {
  const made = tempProject({
    "a.js": script('assertFileSnapshot("theirs\\n", "word.txt");'),
    "word.txt": "<<<<<<< HEAD\nours\n=======\ntheirs\n>>>>>>> other\n",
  }).then((project) => record(project).then(() => project));
  const { project, tab } = await review(t, made);
  assert.deepEqual(await tab.texts(".toolbar b"), ["Against ours (HEAD) ", "Against theirs (other) "]);
  assert.deepEqual(await tab.texts(".change :is(del, ins)"), ["ours", "theirs"]);
  await tab.keepPicture("merge");
  await tab.press("a");
  assert.equal(project.read("word.txt"), "theirs\n");
});

test("light and dark, wide and narrow: it fits, values stay text, and axe-core finds nothing serious", async (t) => {
  const { tab } = await review(t, textProject(), { bypassCSP: true });
  const { page } = tab;
  const isDark = async () =>
    Number(/\d+/.exec(await page.evaluate("getComputedStyle(document.body).backgroundColor"))) < 128;
  await tab.press("a", "s");
  for (const colorScheme of ["light", "dark"] as const) {
    for (const width of [1360, 360]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      assert.equal(await isDark(), colorScheme === "dark");
      for (const [name, words] of Object.entries({ markup: "onerror", "one-off": '"di"' })) {
        await tab.goTo(words);
        const overflows = "[document.documentElement, reader].map((it) => it.scrollWidth - it.clientWidth)";
        assert.deepEqual(await page.evaluate(overflows), [0, 0]);
        await tab.keepPicture(`${name}-${colorScheme}-${width}`);
      }
      await tab.assertAccessible();
    }
  }
  await tab.click("List of decisions");
  await tab.keepPicture("list-dark-360");
  await tab.assertAccessible();
  await page.getByRole("option", { name: "window.ran" }).click();
  await tab.shows(MARKUP, ".description");
  const [first, second] = await tab.texts(".change ins");
  assert.deepEqual([await tab.title(), first, second.slice(0, 17)], [`new "${MARKUP}"`, MARKUP, "␛[2J‹U+202E› long"]);
  assert.deepEqual(await page.evaluate("[window.ran, document.scripts.length]"), [undefined, 1]);
  await tab.click("Light or dark");
  assert.equal(await isDark(), false);
  await tab.click("Keys");
  await tab.assertAccessible();
});
