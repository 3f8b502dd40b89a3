// The hierarchy as a tree. A list of branches is loaded only when it is opened.
"use strict";

(() => {
  const { element, say } = frsad;

  function branch(found) {
    const [href, , , children] = found;
    const item = frsad.item(found);
    item.dataset.href = href;
    if (children) addToggle(item, children);
    return item;
  }

  const find = (list, href) => list.querySelector(`:scope > [data-href="${href}"]`);
  const pageAt = async (place) => (await frsad.load(`tree/${place.split("/")[0]}`))[place];

  // Adds one page of branches to a list. A place is "shard/number". A long list has other pages in each language.
  async function fill(list, place) {
    const first = await pageAt(place);
    const versions = first[3];
    const [isByLabel, rest, branches] = versions ? await pageAt(versions[frsad.choose(Object.keys(versions))]) : first;
    const items = branches.map((found) => find(list, found[0]) ?? branch(found));
    items.forEach((item) => item.classList.remove("ahead"));
    list.append(...items, ...list.querySelectorAll(":scope > .ahead"));
    if (rest) addMore(list, rest);
    if (isByLabel) frsad.sort(list);
    return items;
  }

  function addMore(list, place) {
    const button = element("button", { type: "button", className: "more" }, say("More"));
    const item = element("li", {}, button);
    button.addEventListener("click", async () => {
      const [first] = await fill(list, place);
      item.remove();
      first.querySelector("a").focus();
    }, { once: true });
    list.append(item);
  }

  const openers = new WeakMap();

  // Without a place, the item has its list already.
  function addToggle(item, place) {
    const list = item.querySelector(":scope > ul") ?? element("ul", { hidden: true });
    const button = element("button", { type: "button", className: "toggle", ariaExpanded: String(!list.hidden) });
    let filled = place ? undefined : true;
    button.ariaLabel = say("Narrower terms of {term}", { term: item.querySelector(".label").textContent });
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

  // Up and down move through what is visible; the arrow in the direction of reading opens, and the other closes.
  function navigate(event) {
    const item = event.target.closest("li");
    const links = [...event.currentTarget.querySelectorAll("a")].filter((link) => link.offsetParent);
    const here = links.indexOf(item.querySelector("a"));
    const isOpen = item.querySelector(":scope > ul")?.hidden === false;
    const [inward, outward] = document.dir === "rtl" ? ["ArrowLeft", "ArrowRight"] : ["ArrowRight", "ArrowLeft"];
    const action = {
      ArrowDown: () => links[here + 1]?.focus(),
      ArrowUp: () => links[here - 1]?.focus(),
      [inward]: () => openers.get(item)?.(true),
      [outward]: () => (isOpen ? openers.get(item)(false) : item.parentElement.closest("li")?.querySelector("a").focus()),
    }[event.key];
    if (action && here >= 0 && !event.altKey && !event.metaKey) {
      event.preventDefault();
      action();
    }
  }

  async function showBeside(sidebar) {
    let list = element("ul", { className: "tree", onkeydown: navigate });
    sidebar.querySelector(".tree")?.remove();
    sidebar.append(list);
    await fill(list, sidebar.dataset.tree);
    sidebar.hidden = false;
    const path = JSON.parse(sidebar.dataset.path);
    for (const step of path) {
      const href = Array.isArray(step) ? step[0] : step;
      if (!find(list, href) && Array.isArray(step)) {
        list.insertBefore(branch(step), list.querySelector(":scope > :has(> button.more)")).classList.add("ahead");
      }
      const item = find(list, href);
      if (!item) return; // a cycle has no one way down
      list = await openers.get(item)?.(true);
      if (step === path.at(-1)) {
        item.querySelector("a").ariaCurrent = "page";
        sidebar.scrollTop = item.getBoundingClientRect().top - sidebar.getBoundingClientRect().top - sidebar.clientHeight / 3;
      }
    }
  }

  // The page has the top of each tree in the site's own language.
  for (let tree of document.querySelectorAll("ul.tree")) {
    const { place, rest } = tree.dataset;
    let isAsWritten = true;
    tree.addEventListener("keydown", navigate);
    frsad.follow(async () => {
      if (isAsWritten && (!rest || !place || frsad.language() === document.documentElement.dataset.language)) {
        for (const item of tree.querySelectorAll("[data-children]")) addToggle(item, item.dataset.children);
        if (rest) addMore(tree, rest);
      } else if (place) {
        const list = element("ul", { className: "tree", onkeydown: navigate });
        const language = frsad.language();
        await fill(list, place);
        if (language !== frsad.language()) return;
        tree.replaceWith(list);
        tree = list;
      }
      isAsWritten = false;
    });
  }
  for (const outline of document.querySelectorAll(".outline")) {
    outline.addEventListener("keydown", navigate);
    outline.querySelectorAll(".closed > li > ul ul").forEach((list) => (list.hidden = true));
    frsad.follow(() => {
      outline.querySelectorAll(".toggle").forEach((button) => button.remove());
      outline.querySelectorAll("li:has(> ul)").forEach((item) => addToggle(item));
    });
  }
  for (const sidebar of document.querySelectorAll(".sidebar")) frsad.follow(() => showBeside(sidebar));
})();
