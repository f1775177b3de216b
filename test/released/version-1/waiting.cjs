// Each of these has a patch that waits.
const { assertFileSnapshot, assertInlineSnapshot, assertSnapshot } = require("test-better");

assertInlineSnapshot({ count: 2, unit: "kg" }, `count: 1`);
assertInlineSnapshot("new");
assertSnapshot({ count: 2 }, "changed");
assertSnapshot([1], "A new one", { description: "A name with a slug" });
assertFileSnapshot(Buffer.from([0, 254]), "plain/new.bin");
