import { test } from "node:test";
import { RUNNERS, runnerProject } from "./project";
import { reviewSuite, suiteFiles } from "./suite";

for (const runner of RUNNERS) {
  test(`${runner}: one run makes every patch, and accepting them gives the bytes of -u`, async () => {
    await using project = await runnerProject(runner, suiteFiles(runner));
    await reviewSuite(project, runner, project.command);
  });
}
