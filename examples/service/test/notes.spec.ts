import { inlineSnapshot } from "test-better";
import { spec } from "test-better/spec";
import { describe, it } from "vitest";
import { LONGEST_TEXT } from "../src/handler";
import * as service from "./service";

spec({ describe, it }, "notes", ({ given, uses, expect, when, story }) => {
  const { api, dir } = uses({ api: service.api, dir: service.dir });
  const text = given("text", "Buy milk");
  const files = () => dir().files();

  expect(() => api().post(text()), (to) => {
    to.have("status", 201).and.have(({ body }) => body.text, text);
    to.change(() => files().length).by(1);

    when(text.is(""), () => to.have("status", 422).and.notChange(files));

    when(text.is(() => "x".repeat(LONGEST_TEXT)), () => {
      to.have("status", 201);

      when("it is one character longer", text.is((outer) => `${outer()}!`), () => {
        to("name the limit").matchSnapshot(inlineSnapshot(`
          body:
            error: a note has at most 280 characters
          status: 422
        `));
      });
    });
  });

  story("a deleted note is gone", (step) => {
    const created = step("create", () => api().post(text()));
    const path = () => `/notes/${created().body.id}`;
    step("read", () => api().send("GET", path())).to.have("status", 200);
    step("delete", () => api().send("DELETE", path())).to.change(files).to(["welcome.json"]);
    step("read again", () => api().send("GET", path())).to.have("status", 404);
  });
});
