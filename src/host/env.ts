export type Env = (name: string) => string | undefined;

/** Reads an environment variable. Deno throws on one that it may not read, which counts as unset. */
export function env(name: string): string | undefined {
  try {
    // Turborepo hides most variables from its tasks, so `tb` sends copies under names that it lets through.
    return process.env[name] ?? (process.env.TURBO_HASH ? process.env[`TURBO_TB_${name}`] : undefined);
  } catch {
    return undefined;
  }
}
