// The environment with which `tb` gets its hooks into a runner, with no edit to the project.
import { fs, path } from "../host/builtins";
import { env } from "../host/env";
import { writeAtomically } from "../host/files";
import { PRELOAD, SWITCH } from "./switches";

type Variables = Record<string, string | undefined>;

export const WITHOUT_HOOKS: Variables = { [SWITCH]: "off" };

/**
 * A script such as `NODE_OPTIONS=--experimental-vm-modules jest` drops what `tb` has put there. The runner's command
 * then still looks for `node` on the PATH, and finds this, which puts it back and goes on to the next `node`.
 */
const NODE_SHIM = `#!/bin/sh
if [ "$${SWITCH}" = collect ]; then
  case "$NODE_OPTIONS" in *"$${PRELOAD}"*) ;; *) export NODE_OPTIONS="$NODE_OPTIONS $${PRELOAD}" ;; esac
fi
set -f
IFS=:
for folder in $PATH; do
  if [ -f "$folder/node" ] && [ -x "$folder/node" ] && [ ! -f "$folder/tb-shim" ]; then exec "$folder/node" "$@"; fi
done
exec "$TB_NODE" "$@"
`;

function shimVariables(folder: string): Variables {
  writeAtomically(path.join(folder, "node"), NODE_SHIM);
  writeAtomically(path.join(folder, "tb-shim"), "");
  fs.chmodSync(path.join(folder, "node"), 0o755);
  return { PATH: [folder, env("PATH")].join(path.delimiter), TB_NODE: process.execPath };
}

/** `lines` are the test command and the scripts that it leads to. `folder` is empty, and lasts as long as the run. */
export function hookVariables(lines: readonly string[], folder: string): Variables {
  const words = `--require "${path.join(__dirname, "preload.js").replace(/["\\]/g, "\\$&")}"`;
  const needsShim = process.platform !== "win32" && lines.some((line) => line.includes("NODE_OPTIONS"));
  return {
    [SWITCH]: "collect",
    [PRELOAD]: words,
    // It comes last, since under Yarn's Plug'n'Play an earlier --require makes this package's files readable.
    NODE_OPTIONS: `${env("NODE_OPTIONS")?.replace(words, "") ?? ""} ${words}`.trim(),
    ...(needsShim ? shimVariables(folder) : {}),
  };
}
