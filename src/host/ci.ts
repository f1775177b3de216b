import type { Env } from "./env";
import { lazyLibrary } from "./libraries";

type Sign = string | { env: string; includes: string } | { any: string[] } | Record<string, string>;

// The package's own verdict is fixed when it loads, by when a test may have replaced `process.env`. Its list is not.
const vendors = lazyLibrary<Array<{ env: Sign | Sign[] }>>("ci-info/vendors.json");

/** What ci-info takes as a sign of CI, whoever the vendor is. */
const GENERAL = "BUILD_ID BUILD_NUMBER CI_APP_ID CI_BUILD_ID CI_BUILD_NUMBER CI_NAME CONTINUOUS_INTEGRATION RUN_ID";

/** Jenkins is known to ci-info only with further variables. */
const JENKINS = "JENKINS_URL";

function isShown(sign: Sign, env: Env): boolean {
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
    [JENKINS, ...GENERAL.split(" ")].some((name) => env(name)) ||
    vendors().some((vendor) => [vendor.env].flat().every((sign) => isShown(sign, env)))
  );
}
