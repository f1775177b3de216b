import { playwrightRules } from "../../test/runners/playwright/rules";
import { modulesWith } from "./releases";

playwrightRules("Playwright 1.53", modulesWith("oldest", "@playwright/test"));
