// The hierarchy as a tree. A list of branches is loaded only when it is opened.
"use strict";

(() => {
  const { element, root } = frsad;

  function branch([href, labels, notation, children]) {
    const number = notation && element("span", { className: "notation" }, notation);
    const link = element("a", { href: root + href }, number, number && " ", frsad.label(labels));
    const item = element("li", {}, link);
    item.dataset.href = href;
    if (children) addToggle(item, children);
    return item;
  }

  const find = (list, href) => list.querySelector(`:scope > [data-href="${href}"]`);

  // Adds one page of branches to a list. A place is "shard/number".
  async function fill(list, place) {
    const shard = await frsad.load(`tree/${place.split("/")[0]}`);
    const [isByLabel, rest, branches] = shard[place];
    const items = branches.map((found) => find(list, found[0]) ?? branch(found));
    list.append(...items);
    if (rest) addMore(list, rest);
    if (isByLabel) {
      list.dataset.sorted = "";
      if (frsad.language() !== document.documentElement.dataset.language) frsad.sort(list);
    }
    return items;
  }

  function addMore(list, place) {
    const button = element("button", { type: "button", className: "more" }, "More");
    const item = element("li", {}, button);
    button.addEventListener("click", async () => {
      const [first] = await fill(list, place);
      item.remove();
      first.querySelector("a").focus();
    }, { once: true });
    list.append(item);
  }

  const openers = new WeakMap();

  function addToggle(item, place) {
    const button = element("button", { type: "button", className: "toggle", ariaExpanded: "false" });
    const list = element("ul", { hidden: true });
    let filled;
    button.ariaLabel = `Narrower terms of ${item.querySelector(".label").textContent}`;
    async function open(wanted) {
      filled ??= fill(list, place).catch((error) => {
        filled = undefined;
        throw error;
      });
      await filled;
      list.hidden = !wanted;
      button.ariaExpanded = String(wanted);
      return list;
    }
    button.addEventListener("click", () => open(list.hidden));
    openers.set(item, open);
    item.prepend(button);
    item.append(list);
  }

  // Up and down move through what is visible; right opens and left closes.
  function navigate(event) {
    const item = event.target.closest("li");
    const links = [...event.currentTarget.querySelectorAll("a")].filter((link) => link.offsetParent);
    const here = links.indexOf(item.querySelector("a"));
    const isOpen = item.querySelector(":scope > ul")?.hidden === false;
    const action = {
      ArrowDown: () => links[here + 1]?.focus(),
      ArrowUp: () => links[here - 1]?.focus(),
      ArrowRight: () => openers.get(item)?.(true),
      ArrowLeft: () => (isOpen ? openers.get(item)(false) : item.parentElement.closest("li")?.querySelector("a").focus()),
    }[event.key];
    if (action && here >= 0 && !event.altKey && !event.metaKey) {
      event.preventDefault();
      action();
    }
  }

  async function showBeside(sidebar) {
    let list = element("ul", { className: "tree", onkeydown: navigate });
    sidebar.append(list);
    await fill(list, sidebar.dataset.tree);
    sidebar.hidden = false;
    const path = JSON.parse(sidebar.dataset.path);
    for (const step of path) {
      const href = Array.isArray(step) ? step[0] : step;
      const item = find(list, href) ?? (Array.isArray(step) && list.insertBefore(branch(step), list.firstChild));
      if (!item) return; // a cycle has no one way down
      list = await openers.get(item)?.(true);
      if (step === path.at(-1)) {
        item.querySelector("a").ariaCurrent = "page";
        sidebar.scrollTop = item.getBoundingClientRect().top - sidebar.getBoundingClientRect().top - sidebar.clientHeight / 3;
      }
    }
  }

  for (const tree of document.querySelectorAll("ul.tree")) {
    tree.addEventListener("keydown", navigate);
    for (const item of tree.querySelectorAll("[data-children]")) addToggle(item, item.dataset.children);
    if (tree.dataset.rest) addMore(tree, tree.dataset.rest);
  }
  document.querySelectorAll(".sidebar").forEach(showBeside);
})();
