const { randomBytes, randomUUID } = require("node:crypto");

async function signUp(email) {
  const [name, domain] = email.split("@");
  if (!domain) throw Object.assign(new Error(`${email} is not an address`), { code: "BAD_EMAIL" });
  return { id: randomUUID(), name, email, plan: "free", token: randomBytes(16).toString("hex") };
}

function welcomeMail({ id, name }) {
  return `Hello ${name},\n\nconfirm your address at https://example.com/confirm/${id}`;
}

module.exports = { signUp, welcomeMail };
