import type { Vitest } from "./runners/vitest/main";

const hook: typeof import("./runners/vitest/hook") = require(`${__dirname}/hook-vitest.js`);

/**
 * A Vitest plug-in with which plain and watch runs record patches for Vitest's own snapshots.
 *
 * @example
 * import testBetter from "test-better/vitest";
 * export default defineConfig({ plugins: [testBetter()] });
 */
export default function testBetter(): { name: string } {
  const plugin = {
    name: "test-better",
    configureVitest: ({ vitest }: { vitest: Vitest }) => hook.configureVitest(vitest),
    async configResolved({ root, plugins }: { root: string; plugins: Array<{ name: string }> }) {
      // The same settings may serve `vite build`, where none of Vitest's plug-ins is present.
      if (plugins.some(({ name }) => /^vitest(?::|$)/.test(name))) await hook.configureVitestAt(root);
    },
  };
  return plugin;
}
