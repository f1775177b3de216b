const { assertSnapshot } = require("test-better");

assertSnapshot({ nameless: true });
