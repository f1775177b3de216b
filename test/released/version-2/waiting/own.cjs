const { assertFileSnapshot, assertInlineSnapshot, assertSnapshot } = require("test-better");

assertSnapshot({ plan: "pro" }, "plan");
assertFileSnapshot("plan: pro\n", "plan.txt");
assertFileSnapshot(Buffer.from("\0pro"), "plan.bin");
assertInlineSnapshot({ plan: "pro", seats: 2 }, `
  plan: free
  seats: 2
`);
