// An install from git builds the package, with all its development dependencies.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Project } from "../../test/project/temp-project";
import { followGuide } from "../../test/whole/follow-guide";
import { committedCopy } from "./committed-copy";
import { mainJob, manifest, Shell, sumTest } from "./main-job";

const FILES = { "package.json": manifest({}), "sum.test.js": sumTest.before };

test("npm installs from a git URL, and the guide then works word for word", async () => {
  await using source = committedCopy();
  await using project = new Project();
  await followGuide(project, source.url);
});

test("pnpm installs from a git URL once allowBuilds lists it", async () => {
  await using source = committedCopy();
  await using project = new Shell(__dirname, FILES);
  const add = `pnpm add --save-dev "${source.url}"`;
  assert.match(await project.exits(1, add), /allowBuilds/);
  project.write({ "pnpm-workspace.yaml": `allowBuilds:\n  "test-better@${source.url}#${source.commit}": true\n` });
  await project.exits(0, add);
  await mainJob(project, "pnpm test", "pnpm exec tb", ["."]);
});
