// These were the last to be accepted, so the undo notes are about them.
const { assertInlineSnapshot, assertSnapshot } = require("test-better");

assertInlineSnapshot({ plan: "pro", seats: 2 }, `
  plan: pro
  seats: 2
`);
assertSnapshot({ plan: "pro" }, "plan");
