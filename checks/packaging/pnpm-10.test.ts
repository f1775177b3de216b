// The current package managers are in checks/package-managers. Two versions of pnpm cannot share a folder.
import { test } from "node:test";
import { packed } from "../../test/project/packed";
import { mainJob, manifest, Shell, sumTest } from "../package-managers/main-job";

test("pnpm 10 installs the tarball", async () => {
  await using project = new Shell(__dirname, { "package.json": manifest({}), "sum.test.js": sumTest.before });
  await project.exits(0, `pnpm add --save-dev "${packed()}"`);
  await mainJob(project, "pnpm test", "pnpm exec tb", ["."]);
});
