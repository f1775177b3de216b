// `npm run bench [-- name… --rounds=5]`. docs/performance.md has the method and the results.
import { run, setUp } from "./setup.mjs";

setUp();
run(process.execPath, ["--import", "tsx", "bench/main.ts", ...process.argv.slice(2)]);
