import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { lineOf } from "../../test/project/marked-source";
import { fixture, snapshotFiles } from "./fixture";
import { Installed } from "./installed";
import { SET_UPS } from "./set-ups";

test("Jest shows the code at a failure, and its JSON report has the message once", async () => {
  const source = `test("t", () => { require("test-better").assertInlineSnapshot(2, "1"); });\n`;
  await using project = new Installed(SET_UPS["Jest, CommonJS"], { "a.test.js": source });
  const { stdout, stderr } = await project.runTests({}, "--json");
  const [message] = JSON.parse(stdout).testResults[0].assertionResults[0].failureMessages;
  assert.equal(message.split("saved as a patch").length, 2, message);
  assert.match(stderr, /saved as a patch[^>]*> 1 \| test\("t"/);
});

describe("records, accepts, reruns and fails", { concurrency: 2 }, () => {
  for (const [title, setUp] of Object.entries(SET_UPS)) {
    test(title, async () => {
      const sources = fixture(setUp);
      const files = Object.fromEntries(sources.map(({ name, before }) => [`src/${name}`, before]));
      await using project = new Installed(setUp, files);
      const succeeds = async (running: ReturnType<typeof project.start>) => {
        const { code, output } = await running;
        assert.equal(code, 0, output);
      };

      if (setUp.build) await succeeds(project.start(setUp.build));
      await succeeds(project.runTests({ UPDATE_SNAPSHOTS: "pending" }));
      assert.equal(project.text("fixture.log"), "started\nused\nused\nstopped\n");
      await succeeds(project.tb("accept"));
      for (const { name, after } of sources) assert.equal(project.text(`src/${name}`), after);
      for (const [name, text] of Object.entries(snapshotFiles(setUp))) assert.equal(project.text(`src/${name}`), text);

      if (setUp.build) await succeeds(project.start(setUp.build));
      await succeeds(project.runTests({ CI: "true" }));

      const { code, output } = await project.runTests({ CHANGED: "1" });
      const [{ name, after }] = sources;
      const count = (text: string) => output.split(text).length - 1;
      assert.notEqual(code, 0);
      for (const text of ["+ plan: pro", "saved as a patch", "actual: 9090", "check(port).satisfies(tb.eq(8080))"]) {
        assert.equal(count(text), setUp.prints ?? 1, `${text}\n${output}`);
      }
      for (const text of ["plan: changed", ".satisfies(tb.eq(8080))"]) {
        assert.match(output, new RegExp(`at:? src/${name}:${lineOf(after, text)}:`));
      }
    });
  }
});
