// The environment with which `tb` gets its preload into every Node process of a run, with no edit to the project.
import { fs, path } from "../host/builtins";
import { env } from "../host/env";
import { writeAtomically } from "../host/files";
import { isBun, isDeno } from "../host/runtime";
import { addPreload, copyForTurbo, FOLDER, PRELOAD, PURPOSE, SHIM, type Variables } from "./preload/variables";

const SHIM_MARK = "tb-shim";

const forShell = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** The shim's line for when a script has cleared the environment, as `env -i` does. It keeps `--check` from writing. */
const checkLine = (run: Variables): string =>
  run[PURPOSE] === "check" ? `export CI="\${CI-true}" ${PURPOSE}=check ${FOLDER}=${forShell(run[FOLDER] ?? "")}` : ":";

/**
 * A shell line such as `NODE_OPTIONS=--experimental-vm-modules jest` drops the preload. The runner's command then
 * looks for `node` on the PATH and finds this script, which puts the preload back and goes on to the next `node`.
 * It also drops Node's own `--watch`, which no preload can turn off. `tb_own` is 1 while the words are Node's options.
 */
const shimScript = (words: string, run: Variables): string => `#!/bin/sh
tb_words=${forShell(words)}
if [ -z "$${PURPOSE}$${copyForTurbo(PURPOSE)}" ]; then
  ${checkLine(run)}
else
  case "$NODE_OPTIONS" in *"$tb_words"*) ;; *) export NODE_OPTIONS="\${NODE_OPTIONS:+$NODE_OPTIONS }$tb_words" ;; esac
  tb_own=1 tb_after_word=0
  for tb_word do
    shift
    case "$tb_own$tb_word" in
      1--watch | 1--watch-preserve-output | 1--watch-path=*) continue ;;
      1--watch-path) tb_own=skip; continue ;;
      skip*) tb_own=1; continue ;;
      1-r | 1--require | 1--import | 1--loader | 1--env-file | 1-C | 1--conditions) tb_own=value ;;
      value*) tb_own=1 ;;
      1--test) tb_after_word=1 ;;
      1-*) ;;
      *) tb_own=$tb_after_word ;;
    esac
    set -- "$@" "$tb_word"
  done
fi
set -f
IFS=:
for tb_folder in $PATH; do
  if [ -f "$tb_folder/node" ] && [ -x "$tb_folder/node" ] && [ ! -f "$tb_folder/${SHIM_MARK}" ]; then
    exec "$tb_folder/node" "$@"
  fi
done
exec ${forShell(process.execPath)} "$@"
`;

/** Under Yarn's Plug'n'Play this package lies in an archive, which a process that has lost Yarn's own preload cannot read. */
function preloadFile(folder: string): string {
  const file = path.join(__dirname, "preload.js");
  if (process.versions.pnp === undefined) return file;
  const outside = path.join(folder, "preload.cjs");
  writeAtomically(outside, `if (process.versions.pnp) require(${JSON.stringify(file)});\n`);
  return outside;
}

/** `folder` is empty and lasts as long as the run. `run` holds the run's other variables. */
export function preloadVariables(folder: string, run: Variables): Variables {
  const words = `--require "${preloadFile(folder).replace(/["\\]/g, "\\$&")}"`;
  const variables: Variables = { [PRELOAD]: words, NODE_OPTIONS: env("NODE_OPTIONS") };
  addPreload(variables, words);
  if (process.platform === "win32" || isBun || isDeno || folder.includes(":")) return variables;
  writeAtomically(path.join(folder, "node"), shimScript(words, run));
  writeAtomically(path.join(folder, SHIM_MARK), "");
  fs.chmodSync(path.join(folder, "node"), 0o755);
  return { ...variables, [SHIM]: folder };
}
