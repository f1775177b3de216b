// What the report does in a browser. It holds none of the users' text, so that the page's policy can name its hash.
export const SCRIPT = `
const all = (selector, parent = document) => [...parent.querySelectorAll(selector)];
for (const control of all("button, input")) control.hidden = false;

const filter = document.querySelector("#filter");
let groups;
function applyFilter() {
  const textOf = (patch) => [patch.id, ...all("summary, p, .diff", patch).map((part) => part.textContent)].join(" ");
  groups ??= all("section").map((section) => ({
    section,
    others: section.querySelector(".others"),
    patches: all(".patch", section).map((patch) => ({ patch, text: textOf(patch).toLowerCase() })),
  }));
  const words = filter.value.toLowerCase().split(/\\s+/).filter(Boolean);
  let [shown, total] = [0, 0];
  for (const { section, others, patches } of groups) {
    for (const { patch, text } of patches) patch.hidden = !words.every((word) => text.includes(word));
    const found = patches.filter(({ patch }) => !patch.hidden);
    section.hidden = found.length === 0;
    shown += found.length;
    total += patches.length;
    if (!others || section.hidden) continue;
    const further = found.length - Number(!patches[0].patch.hidden);
    others.hidden = further === 0;
    others.open = patches[0].patch.hidden;
    others.firstElementChild.textContent = others.open ? "in " + further + " of them" : "and in " + further + " more";
    found[0].patch.open = true;
  }
  document.querySelector("#count").value = words.length === 0 ? "" : shown + " of " + total + " match";
}
filter.addEventListener("input", applyFilter);
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === filter) return;
  event.preventDefault();
  filter.focus();
});

document.querySelector("#theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
});

addEventListener("click", async ({ target }) => {
  if (!target.matches(".command button")) return;
  const code = target.previousElementSibling;
  getSelection().selectAllChildren(code);
  // A page that is served without TLS has no clipboard object.
  const copied = await (navigator.clipboard?.writeText(code.textContent) ?? Promise.reject()).then(
    () => true,
    () => document.execCommand("copy"),
  );
  for (const button of all(".copied")) button.classList.remove("copied");
  target.classList.toggle("copied", copied);
});

for (const images of all(".images")) {
  const both = all("img", images);
  if (both.length < 2) continue;
  const [figure, caption, stack] = ["figure", "figcaption", "div"].map((name) => document.createElement(name));
  caption.textContent = "Difference: black is unchanged";
  stack.className = "difference";
  stack.append(...both.map((image) => Object.assign(image.cloneNode(), { alt: "" })));
  figure.append(caption, stack);
  images.append(figure);
}
`;
