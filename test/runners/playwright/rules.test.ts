import { playwrightRules } from "./rules";

playwrightRules("Playwright");
