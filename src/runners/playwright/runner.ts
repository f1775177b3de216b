import type { Preload, Runner } from "../runner";
import { files } from "./files";

type Hook = typeof import("./hook");

const COMMAND_LINE = /[\\/]playwright[\\/]lib[\\/]program\.js$/;
const WORKER_SCRIPT = /^(.*[\\/]playwright[\\/]lib)[\\/](?:common|worker)[\\/]\w+\.js$/;

/** Every command of Playwright loads this file before it reads its arguments, also those for component tests. */
function notice({ onModule, claim, allowsHook, loadHook }: Preload): void {
  onModule(COMMAND_LINE, (_, file) => {
    if (process.argv[2] !== "test" || !claim(file)) return;
    loadHook<Hook>().hookCommand(file.slice(0, -"/program.js".length), allowsHook());
  });
}

function watch({ loadHook }: Preload): void {
  const [, lib] = WORKER_SCRIPT.exec(process.argv[1] ?? "") ?? [];
  if (lib) loadHook<Hook>().hookWorker(lib);
}

export const playwright: Runner = {
  name: "playwright",
  title: "Playwright",
  package: "@playwright/test",
  workerPackages: ["playwright"],
  commands: ["playwright"],
  oldest: "1.53.0",
  calls: /\.(?:toHaveScreenshot|toMatchAriaSnapshot|toMatchSnapshot)\(/,
  files,
  updateFlags: ["-u", "--update-snapshots"],
  notice,
  watch,
};
