require("test-better").assertSnapshot({ moved: true }, "waiting-move");
