// Keeps a runner that has no hook from writing snapshots under `tb test --check`, whatever its script has set.
import type { Runner } from "../runner";

/** Call this before the runner has read its arguments and variables. */
export function forbidWrites({ updateFlags }: Runner): void {
  if (updateFlags === undefined) return;
  if (/^(|0|false)$/i.test(process.env.CI ?? "")) process.env.CI = "true";
  // An entry such as `TAP_SNAPSHOT=1` is a variable.
  for (const flag of updateFlags) if (flag.includes("=")) delete process.env[flag.replace(/=.*/, "")];
  process.argv.push(...process.argv.splice(2).filter((word) => !updateFlags.includes(word)));
}
