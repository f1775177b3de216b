import { hookMode } from "./runners/switches";
import { addReporter, addSetupFile, type Vitest } from "./runners/vitest-main";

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
    configureVitest({ vitest }: { vitest: Vitest }): void {
      const mode = hookMode();
      if (mode === undefined) return;
      for (const project of vitest.projects) addSetupFile(project, mode);
      addReporter(vitest, vitest.config.reporters, mode);
    },
  };
  return plugin;
}
