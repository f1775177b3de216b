import { test } from "node:test";
import { NEEDS_POSIX } from "../project/needs";
import { Project } from "../project/temp-project";
import { followGuide } from "./follow-guide";

test("the guide works word for word in an empty folder", NEEDS_POSIX, async () => {
  await using project = new Project();
  await followGuide(project);
});
