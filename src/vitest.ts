import type { Vitest } from "./runners/vitest/main";

const { configureVitest }: typeof import("./runners/vitest/hook") = require(`${__dirname}/hook-vitest.js`);

/**
 * A Vitest plug-in with which plain and watch runs record patches for Vitest's own snapshots.
 *
 * @example
 * import testBetter from "test-better/vitest";
 * export default defineConfig({ plugins: [testBetter()] });
 */
export default function testBetter(): { name: string } {
  const plugin = { name: "test-better", configureVitest: ({ vitest }: { vitest: Vitest }) => configureVitest(vitest) };
  return plugin;
}
