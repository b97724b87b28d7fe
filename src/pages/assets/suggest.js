// Suggests works, names and subjects as one types. The form searches without it.
(() => {
  const input = document.querySelector("input[data-suggest]");
  if (!input) return;
  const address = new URL(input.dataset.suggest, location.href);
  const list = Object.assign(document.createElement("ul"), { id: "suggestions", hidden: true });
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", input.dataset.label);
  input.after(list);
  input.autocomplete = "off";
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);

  let active = -1;
  let timer;
  let asked = 0;

  function activate(at) {
    active = at;
    [...list.children].forEach((option, own) => option.setAttribute("aria-selected", own === at));
    if (at < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[at].id);
  }

  function show(suggestions) {
    const options = suggestions.map(({ label, detail, href }, at) => {
      const option = Object.assign(document.createElement("li"), { id: `suggestion-${at}` });
      option.setAttribute("role", "option");
      option.dataset.href = new URL(href, address);
      const name = Object.assign(document.createElement("bdi"), { textContent: label });
      const more = Object.assign(document.createElement("small"), { textContent: detail });
      option.append(name, " ", more);
      return option;
    });
    list.replaceChildren(...options);
    list.hidden = options.length === 0;
    input.setAttribute("aria-expanded", !list.hidden);
    activate(-1);
  }

  function close() {
    clearTimeout(timer);
    asked += 1;
    show([]);
  }

  async function ask() {
    const own = ++asked;
    address.search = new URLSearchParams({ q: input.value });
    const reply = await fetch(address).then((it) => it.json()).catch(() => ({}));
    
if (own === asked) show((reply.suggestions ?? []).filter(({ href }) => href));
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    if (input.value.trim().length < 2) close();
    else timer = setTimeout(ask, 120);
  });
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const places = list.children.length + 1;
    if (list.hidden || event.isComposing) return;
    if (step) activate(((active + 1 + step + places) % places) - 1);
    else if (event.key === "Escape") close();
    else if (event.key === "Enter" && active >= 0) location.assign(list.children[active].dataset.href);
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", close);
  // The box keeps the focus, or the list would be gone before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", (event) => {
    const option = event.target.closest("li");
    if (option) location.assign(option.dataset.href);
  });
  show([]);
})();
