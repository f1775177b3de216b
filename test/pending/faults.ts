// Faults of the file system, brought about in one process of a temp project. Modes alone would not stop root.
import type { Project } from "../project/temp-project";

export interface Fault {
  /** The call that it strikes, counted from 1 among those that fit; without it, all of them. */
  at?: number;
  /** A pattern for the call as the log shows it, such as `renameSync /tmp/p/a /tmp/p/b` or `openSync /tmp/p/a wx`. */
  only?: string;
  /** An error code, `kill`, or `run` for the code below. A write gets half-way first. */
  what: string;
  code?: string;
  /** Every later call fails too. */
  lasting?: boolean;
}

const PRELOAD = `const fs = require("node:fs");
const fault = JSON.parse(process.env.FAULT);
const { writeSync } = fs;
const opened = new Map();
const only = new RegExp(fault.only ?? "");
let [count, depth] = [0, 0];

function strike(name, args) {
  const file = opened.get(args[0]) ?? args[0];
  if (typeof file !== "string" || !file.startsWith(__dirname.replace(/.node_modules$/, "")) || file.includes("node_modules")) return;
  const call = [name, file, ...(/^(open|rename)/.test(name) ? [args[1]] : [])].join(" ");
  if (!only.test(call)) return;
  count++;
  if (fault.what === "log") return void writeSync(2, "call " + call + "\\n");
  if (fault.at !== undefined && (fault.lasting ? count < fault.at : count !== fault.at)) return;
  if (fault.what === "run") return void eval(fault.code);
  if (name === "writeSync") writeSync(args[0], args[1], args[2], args[3] >> 1);
  if (fault.what === "kill") process.kill(process.pid, "SIGKILL");
  if (name === "existsSync") return;
  throw Object.assign(new Error(fault.what + ": injected"), { code: fault.what, syscall: name, path: typeof args[0] === "string" ? file : undefined });
}

const wrap = (name, real) => (...args) => {
  depth++;
  try {
    if (depth === 1) strike(name, args);
    const result = real(...args);
    if (name === "openSync") opened.set(result, args[0]);
    if (name === "closeSync") opened.delete(args[0]);
    return result;
  } finally {
    depth--;
  }
};
const native = wrap("realpathSync", fs.realpathSync.native);
for (const name of Object.keys(fs)) if (name.endsWith("Sync")) fs[name] = wrap(name, fs[name]);
fs.realpathSync.native = native;
`;

/** Runs a script, or `tb` for the word "tb", under a fault. */
export function runWith(project: Project, fault: Fault, [script, ...words]: string[], env = {}) {
  if (!project.exists("node_modules/fault.cjs")) project.write({ "node_modules/fault.cjs": PRELOAD });
  const args = ["--require", project.path("node_modules/fault.cjs"), script === "tb" ? project.bin : script, ...words];
  return project.run(process.execPath, args, { env: { ...env, FAULT: JSON.stringify(fault) } });
}

/** The calls that change the disk. */
export const WRITES = "^(write|rename|unlink|mkdir|fch|fsync|truncate|openSync .* (wx?|a)$)";
