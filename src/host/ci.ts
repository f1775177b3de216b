import { withoutStubs } from "./builtins";
import type { Env } from "./env";

type Sign = string | { env: string; includes: string } | { any: string[] } | Record<string, string>;

let known: Array<{ env: Sign | Sign[] }> | undefined;

/**
 * ci-info's list of CI services. We do not use its `isCI`, which is computed when the package loads, by which time a
 * test may have replaced `process.env`.
 */
function vendors(): NonNullable<typeof known> {
  // The `require` that Node 20 gives a module under a loader such as tsx cannot read JSON.
  known ??= withoutStubs(() =>
    process.getBuiltinModule("node:module").createRequire(__filename)("ci-info/vendors.json"),
  );
  return known ?? [];
}

/** The variables that ci-info takes as a sign of any CI service. */
const GENERIC_VARIABLES =
  "BUILD_ID BUILD_NUMBER CI_APP_ID CI_BUILD_ID CI_BUILD_NUMBER CI_NAME CONTINUOUS_INTEGRATION RUN_ID";

/** ci-info recognises Jenkins only by several variables together. Here this one is enough. */
const JENKINS = "JENKINS_URL";

function signMatches(sign: Sign, env: Env): boolean {
  if (typeof sign === "string") return Boolean(env(sign));
  if ("any" in sign && Array.isArray(sign.any)) return sign.any.some((name) => env(name));
  if ("includes" in sign) return env(sign.env)?.includes(sign.includes) === true;
  return Object.entries(sign).every(([name, value]) => env(name) === value);
}

/** `CI` decides if it is set. Many services, such as CodeBuild and Azure Pipelines, do not set it. */
export function isCI(env: Env): boolean {
  const value = env("CI");
  if (value !== undefined) return !["", "0", "false"].includes(value.trim().toLowerCase());
  return (
    [JENKINS, ...GENERIC_VARIABLES.split(" ")].some((name) => env(name)) ||
    vendors().some((vendor) => [vendor.env].flat().every((sign) => signMatches(sign, env)))
  );
}
