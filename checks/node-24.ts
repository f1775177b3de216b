import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { repository } from "../test/project/temp-project";

function fromCondaForge() {
  const folder = join(repository, "node_modules/.cache/node-24");
  const program = join(folder, "bin/node");
  if (existsSync(program)) return program;
  const words = ["create", "--yes", "--prefix", folder, "--override-channels", "-c", "conda-forge", "nodejs=24.16.0"];
  const { error, status, stderr } = spawnSync("micromamba", words, { encoding: "utf8" });
  if (status === 0) return program;
  const cause = error?.message ?? stderr;
  throw new Error(`This check needs Node 24. Set NODE_24 to the path of its program, or install micromamba.\n${cause}`);
}

/** The path of Node 24: the one that NODE_24 names, or else conda-forge's build, which is installed at first use. */
export const NODE_24 = process.env.NODE_24 || fromCondaForge();
