import { Refusal } from "../../base/refusal";
import { asTestError } from "../../failure/raise";
import { runState } from "../../host/run/state";
import { checkSettings, type Layer, overlay, type Settings } from "./options";
import { currentScope, withScope } from "./scope";

const configured = runState.part<{ layer?: Layer }>("settings", {});

/**
 * Sets defaults for this process, over those of package.json. A later call replaces the settings that it names.
 *
 * @example
 * configure({ redact: { ".**.createdAt": "[time]" }, scrub: [scrub.uuids()] });
 */
export function configure(settings: Settings): void {
  try {
    const layer: Record<string, unknown> = { ...configured.layer, ...checkSettings(settings) };
    for (const [name, value] of Object.entries(settings)) {
      if (value === undefined) delete layer[name === "redact" ? "rules" : name];
    }
    configured.layer = layer;
  } catch (error) {
    throw asTestError(error, configure);
  }
}

/**
 * Runs a function, sync or async, with further defaults. Concurrent tests do not see them.
 *
 * @example
 * await withSettings({ format: "json" }, async () => assertSnapshot(await load(), "config"));
 */
export function withSettings<T>(settings: Settings, work: () => T): T {
  let layer: Layer;
  try {
    layer = checkSettings(settings);
    if (typeof work !== "function") throw new Refusal("withSettings takes the settings and then a function to run");
  } catch (error) {
    throw asTestError(error, withSettings);
  }
  return withScope({ settings: overlay(currentScope().settings ?? {}, layer) }, work);
}

type Given = Layer | undefined;

function merged(ofPackage: Given, ofProcess: Given, ofScope: Given): Layer {
  const outer = overlay(ofPackage ?? {}, ofProcess ?? {});
  // The scope's rules may already span several layers, so the outer rules are moved out past all of them.
  const depth = (ofScope?.rules ?? []).reduce((most, rule) => Math.max(most, rule.layer), 0);
  const rules = outer.rules?.map((rule) => ({ ...rule, layer: rule.layer + depth }));
  return overlay(overlay({ ...outer, rules }, ofScope ?? {}), {});
}

let last: { ofPackage?: Layer; ofProcess?: Layer; ofScope?: Layer; settings?: Layer } = {};

/** The combined settings, or undefined if there are none. All their rules count as inherited, not as the call's own. */
export function currentSettings(ofPackage: Given, ofScope: Given): Given {
  const ofProcess = configured.layer;
  if (last.ofPackage !== ofPackage || last.ofProcess !== ofProcess || last.ofScope !== ofScope) {
    const settings = (ofPackage ?? ofProcess ?? ofScope) && merged(ofPackage, ofProcess, ofScope);
    last = { ofPackage, ofProcess, ofScope, settings };
  }
  return last.settings;
}
