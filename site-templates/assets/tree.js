// The hierarchy as a tree. A list of branches is loaded only when it is opened, and a long one a page at a time.
"use strict";

(() => {
  const { element, say } = frsad;
  const MAX_PAGES_TO_SEEK = 30;

  // ---- Lists. A place is "shard/number". A long list has other pages in each language.

  const pageAt = async (place) => (await frsad.load(`tree/${place.split("/")[0]}`))[place];
  const inLanguage = (places) => (typeof places === "string" ? places : places[frsad.choose(Object.keys(places))]);
  const keyOf = (item) => item.querySelector(":scope > a")?.pathname;
  const find = (list, key) => [...list.children].find((item) => keyOf(item) === key);
  const listIn = (item) => item.querySelector(":scope > ul");
  const isOpen = (item) => listIn(item)?.hidden === false;
  const loadedPlaces = new WeakMap();

  function branch(found) {
    const item = frsad.item(found);
    if (found[3]) addToggle(item, found[3]);
    return item;
  }

  // Puts a page where its More button is, or else at the end. A More button before it then marks a gap.
  async function addPage(list, place) {
    const [isByLabel, rest, branches] = await pageAt(place);
    const loaded = loadedPlaces.get(list) ?? new Set();
    if (loaded.has(place)) return [];
    loadedPlaces.set(list, loaded.add(place));
    const items = branches.map(branch);
    const added = rest && !loaded.has(rest) ? [...items, moreItem(list, rest)] : items;
    const waiting = list.querySelector(`:scope > [data-rest="${place}"]`);
    if (waiting) waiting.replaceWith(...added);
    else list.append(...added);
    if (isByLabel) frsad.sort(list);
    return items;
  }

  async function fill(list, place) {
    const versions = (await pageAt(place))[3];
    await addPage(list, inLanguage(versions ?? place));
  }

  // Runs what a reader asked for, and says in the item if it fails.
  async function reporting(item, action) {
    item.querySelector(":scope > .failure")?.remove();
    try {
      await action();
    } catch {
      item.append(element("p", { className: "failure", role: "alert" }, say("These terms could not be loaded. Try again.")));
    }
  }

  function moreItem(list, place) {
    const button = element("button", { type: "button", className: "more" }, say("More"));
    const item = element("li", {}, button);
    item.dataset.rest = place;
    button.addEventListener("click", () => reporting(item, async () => {
      const [first] = await addPage(list, place);
      first?.querySelector("a").focus();
    }));
    return item;
  }

  // ---- Opening and closing

  const openers = new WeakMap();

  function nameToggle(button) {
    button.ariaLabel = say("Narrower terms of {term}", { term: button.parentElement.querySelector(".label").textContent });
  }

  // Without a place, the item has its list already.
  function addToggle(item, place) {
    const list = listIn(item) ?? element("ul", { hidden: true });
    const button = element("button", { type: "button", className: "toggle", ariaExpanded: String(!list.hidden) });
    async function open(wanted) {
      if (wanted && place && !list.children.length) await fill(list, place);
      list.hidden = !wanted;
      button.ariaExpanded = String(wanted);
    }
    button.addEventListener("click", () => reporting(item, () => open(list.hidden)));
    openers.set(item, open);
    item.prepend(button);
    item.append(list);
    nameToggle(button);
  }

  // Up and down move through what is visible; the arrow in the direction of reading opens, and the other closes.
  function navigate(event) {
    const item = event.target.closest("li");
    const links = [...event.currentTarget.querySelectorAll("a")].filter((link) => link.offsetParent);
    const here = links.indexOf(item.querySelector("a"));
    const [inward, outward] = document.dir === "rtl" ? ["ArrowLeft", "ArrowRight"] : ["ArrowRight", "ArrowLeft"];
    const action = {
      ArrowDown: () => links[here + 1]?.focus(),
      ArrowUp: () => links[here - 1]?.focus(),
      [inward]: () => reporting(item, () => openers.get(item)?.(true)),
      [outward]: () => (isOpen(item) ? openers.get(item)(false) : item.parentElement.closest("li")?.querySelector("a").focus()),
    }[event.key];
    if (action && here >= 0 && !event.altKey && !event.metaKey) {
      event.preventDefault();
      action();
    }
  }

  // ---- Showing a tree again in another language

  // Finds a term, which may be on a later page in this language.
  async function seek(list, key) {
    for (let pages = 0; pages < MAX_PAGES_TO_SEEK && !find(list, key); pages++) {
      const more = list.querySelector(":scope > [data-rest]");
      if (!more) break;
      await addPage(list, more.dataset.rest);
    }
    return find(list, key);
  }

  // Opens and closes the new list's branches as the old one's are. Returns what should have the focus, if anything.
  async function copyState(old, list) {
    let focus;
    for (const item of [...old.children]) {
      const focused = item.contains(document.activeElement) && document.activeElement;
      if (item.dataset.rest) {
        if (focused) focus = list.querySelector(":scope > [data-rest] > button") ?? list.querySelector("a");
        continue;
      }
      if (!focused && !listIn(item)) continue;
      const twin = focused || isOpen(item) ? await seek(list, keyOf(item)) : find(list, keyOf(item));
      if (!twin) continue;
      await openers.get(twin)?.(isOpen(item));
      if (focused) focus = twin.querySelector(`:scope > ${focused.localName}`);
      if (isOpen(item)) focus = (await copyState(listIn(item), listIn(twin))) ?? focus;
    }
    return focus;
  }

  // Puts a tree in the reader's language in the place of the container's. If that cannot be loaded, the old one stays.
  async function rebuild(container, place, prepare) {
    const language = frsad.language();
    const list = element("ul", { className: "tree", onkeydown: navigate });
    const old = container.querySelector(".tree");
    await reporting(container, async () => {
      await fill(list, place);
      await prepare?.(list);
      const focus = old && (await copyState(old, list));
      if (language !== frsad.language()) return;
      if (old) container.querySelector(".tree").replaceWith(list);
      else container.append(list);
      focus?.focus();
    });
  }

  // ---- The tree beside a term's page

  // A step is an href. In a long list it is [href, the place of a page that starts a little before the term].
  async function openPath(top, path) {
    let list = top;
    for (const step of path) {
      const [href, near] = [step].flat();
      const key = new URL(frsad.href(href), location.href).pathname;
      if (near) await addPage(list, inLanguage(near));
      // Pages follow until the term is there, with the one after it.
      while (list.lastElementChild.dataset.rest && !(find(list, key)?.nextElementSibling?.querySelector("a"))) {
        await addPage(list, list.lastElementChild.dataset.rest);
      }
      const item = find(list, key);
      if (!item) return; // a cycle has no one way down
      await openers.get(item)?.(true);
      if (step === path.at(-1)) item.querySelector("a").ariaCurrent = "page";
      list = listIn(item);
    }
  }

  async function showBeside(sidebar) {
    await rebuild(sidebar, sidebar.dataset.tree, (list) => openPath(list, JSON.parse(sidebar.dataset.path)));
    sidebar.hidden = false;
    const current = sidebar.querySelector("[aria-current]");
    if (current && !sidebar.contains(document.activeElement)) {
      sidebar.scrollTop += current.getBoundingClientRect().top - sidebar.getBoundingClientRect().top - sidebar.clientHeight / 3;
    }
  }

  // The page has the top of each tree in the site's own language.
  for (const tree of document.querySelectorAll("ul.tree")) {
    const { place, rest } = tree.dataset;
    const container = tree.parentElement;
    let isFirst = true;
    tree.addEventListener("keydown", navigate);
    frsad.follow(() => {
      const fits = isFirst && (!rest || frsad.language() === document.documentElement.dataset.language);
      if (isFirst) {
        for (const item of tree.querySelectorAll("[data-children]")) addToggle(item, item.dataset.children);
        if (rest && fits) tree.append(moreItem(tree, rest));
      }
      isFirst = false;
      if (place && !fits) rebuild(container, place);
    });
  }
  for (const outline of document.querySelectorAll(".outline")) {
    outline.addEventListener("keydown", navigate);
    outline.querySelectorAll(".closed > li > ul ul").forEach((list) => (list.hidden = true));
    outline.querySelectorAll("li:has(> ul)").forEach((item) => addToggle(item));
    frsad.follow(() => outline.querySelectorAll(".toggle").forEach(nameToggle));
  }
  for (const sidebar of document.querySelectorAll(".sidebar")) frsad.follow(() => showBeside(sidebar));
})();
