require("test-better").assertSnapshot({ moved: true }, "accepted-move");
