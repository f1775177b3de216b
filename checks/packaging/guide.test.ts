import { test } from "node:test";
import { packed } from "../../test/project/packed";
import { Project } from "../../test/project/temp-project";
import { followGuide } from "../../test/whole/follow-guide";

test("the guide works word for word with the tarball", async () => {
  await using project = new Project();
  await followGuide(project, packed());
});
