export type Env = (name: string) => string | undefined;

/** Reads an environment variable. Deno throws on one that it may not read, which counts as unset. */
export function env(name: string): string | undefined {
  try {
    return process.env[name];
  } catch {
    return undefined;
  }
}
