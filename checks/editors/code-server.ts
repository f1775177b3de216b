// VS Code as a server on loopback, with the packed extension installed and no way to the network switched on.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { cleanEnv, type Project, repository } from "../../test/project/temp-project";
import { editorProgram, privateHome } from "./programs";

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "workbench.enableExperiments": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "npm.fetchOnlinePackageInfo": false,
  "json.schemaDownload.enable": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "typescript.tsserver.useSyntaxServer": "always",
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "remote.autoForwardPorts": false,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "editor.hover.above": false,
  "editor.minimap.enabled": false,
  "breadcrumbs.enabled": false,
};

const OFFLINE = [
  "--disable-telemetry",
  "--disable-update-check",
  "--disable-proxy",
  "--disable-getting-started-override",
];

export async function startCodeServer(project: Project) {
  const program = editorProgram("CODE_SERVER");
  const home = privateHome();
  // conda-forge's script runs the first Node on the PATH, and needs the one beside it.
  const env = { ...home, PATH: dirname(program) + delimiter + process.env.PATH, EXTENSIONS_GALLERY: "{}" };
  const folders = ["--user-data-dir", join(home.HOME, "data"), "--extensions-dir", join(home.HOME, "extensions")];
  mkdirSync(join(home.HOME, "data/User"), { recursive: true });
  writeFileSync(join(home.HOME, "data/User/settings.json"), JSON.stringify(SETTINGS));

  const vsix = join(home.HOME, "test-better.vsix");
  const built = await project.run(process.execPath, [join(repository, "editors/vscode/build.mjs"), vsix]);
  assert.equal(built.code, 0, built.output);
  const installed = await project.run(program, [...folders, ...OFFLINE, "--install-extension", vsix], { env });
  assert.equal(installed.code, 0, installed.output);

  // In a process group of its own, so that its children end with it.
  const words = [...folders, ...OFFLINE, "--auth", "none", "--bind-addr", "127.0.0.1:0"];
  const server = spawn(program, words, { env: cleanEnv(env), detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const closed = once(server, "close");
  const stop = () => process.kill(-(server.pid as number), "SIGKILL");
  process.prependOnceListener("exit", stop);
  let log = "";
  const address = await new Promise<string>((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr]) {
      stream.on("data", (text) => {
        log += text;
        const found = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1];
        if (found) resolve(found);
      });
    }
    closed.then(() => reject(new Error(`code-server ended:\n${log}`)), reject);
  });
  return {
    address,
    async stop() {
      process.off("exit", stop);
      stop();
      await closed;
    },
  };
}
