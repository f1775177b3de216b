// The script that `tb` names in NODE_OPTIONS. Old releases of Node, Deno and Electron may load it too, so it uses
// only old syntax and loads the real preload (main.ts) only where that can work.

const isNode = !("Deno" in global) && !("Bun" in global) && typeof process.getBuiltinModule === "function";

try {
  if (isNode) require(`${__dirname}/preload-main.js`);
} catch (error) {
  // Under `node --permission` the file may not be read. `tb` then reports that its hook was not loaded.
  if ((error as NodeJS.ErrnoException).code !== "ERR_ACCESS_DENIED") throw error;
}

export {};
