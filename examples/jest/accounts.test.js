const { assertInlineSnapshot, assertSnapshot, scrub } = require("test-better");
const { signUp, welcomeMail } = require("./accounts");

test("signs up", async () => {
  // A redacted value reaches no file and no message.
  assertSnapshot(await signUp("ada@example.com"), "signup", { redact: { ".id": "[id]", ".token": "[secret]" } });
});

test("refuses a bad address", async () => {
  assertInlineSnapshot(await signUp("ada").catch((error) => error), `
    !Error
    code: BAD_EMAIL
    message: ada is not an address
  `);
});

test("sends a welcome", async () => {
  const mail = welcomeMail(await signUp("ada@example.com"));
  assertInlineSnapshot(mail, { scrub: [scrub.uuids()] }, `
    Hello ada,

    confirm your address at https://example.com/confirm/[uuid]
  `);
});
