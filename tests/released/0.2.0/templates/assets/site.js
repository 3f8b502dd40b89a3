// What every page shares: loading data files, labels in the reader's language, and the copy buttons.
"use strict";

const frsad = (() => {
  const page = document.documentElement;
  const root = page.dataset.root;
  const picker = document.querySelector("select.language");
  const languages = picker ? picker.dataset.languages.split(" ") : [];
  const memory = `frsad language ${new URL(root || ".", location.href).pathname}`;
  const primary = (tag) => tag.split("-")[0];
  let language = page.dataset.language;

  // ---- Data files are scripts that call receive(), so that they load from a folder on disk too.

  const waiting = new Map();
  const loaded = new Map();

  function load(name) {
    if (!loaded.has(name)) {
      loaded.set(name, new Promise((resolve, reject) => {
        waiting.set(name, resolve);
        const fail = () => {
          loaded.delete(name);
          reject(new Error(`${name} did not load`));
        };
        document.head.append(element("script", { src: `${root}_site/${name}.js`, onerror: fail }));
      }));
    }
    return loaded.get(name);
  }

  function element(name, properties = {}, ...children) {
    const node = Object.assign(document.createElement(name), properties);
    node.append(...children.filter(Boolean));
    return node;
  }

  // ---- Labels

  // The language, a parent tag, a sister tag, untagged, English, then any.
  function choose(tags) {
    for (let tag = language; tag; tag = tag.split("-").slice(0, -1).join("-")) {
      if (tags.includes(tag)) return tag;
    }
    const rank = (tag) => `${+(primary(tag) !== primary(language))}${+(tag !== "")}${+!tag.startsWith("en")}${tag}`;
    return tags.reduce((best, tag) => (rank(tag) < rank(best) ? tag : best));
  }

  function relabel(node) {
    if (node.dataset.labels) {
      const labels = JSON.parse(node.dataset.labels);
      const tag = choose(Object.keys(labels));
      const letters = [...labels[tag]];
      node.textContent = node instanceof SVGElement && letters.length > 22 ? `${letters.slice(0, 21).join("")}…` : labels[tag];
      node.setAttribute("lang", tag);
    }
    const tag = node.getAttribute("lang") ?? "";
    node.classList.toggle("fallback", !["", "zxx"].includes(tag) && primary(tag) !== primary(language));
    return node;
  }

  function label(labels) {
    const node = element("bdi", { className: "label" });
    node.dataset.labels = JSON.stringify(labels);
    return relabel(node);
  }

  function sort(list) {
    const collator = attempt(() => new Intl.Collator(language)) ?? new Intl.Collator("en");
    const text = (item) => (item.querySelector(".label") ?? item).textContent.replace(/^[^\p{L}\p{N}]+/u, "");
    const items = [...list.children].filter((item) => !item.querySelector(":scope > button.more"));
    list.prepend(...items.sort((a, b) => collator.compare(text(a), text(b))));
  }

  function chooseNotes(cell) {
    const [shown, folded] = [cell.querySelector(":scope > ul"), cell.querySelector(":scope > details > ul")];
    const tagOf = (item) => item.querySelector(":scope > .text")?.lang;
    const items = [...shown.children, ...folded.children].filter(tagOf);
    const chosen = choose(items.map(tagOf));
    for (const item of items) (tagOf(item) === chosen ? shown : folded).append(item);
  }

  function attempt(action) {
    try {
      return action();
    } catch {
      return undefined; // an unknown language tag, or storage that is turned off
    }
  }

  const nameOf = (tag, reader = "en") => attempt(() => new Intl.DisplayNames([reader], { type: "language" }).of(tag)) ?? tag;
  const indexLink = document.querySelector("[data-indexes]");
  const hasIndex = (tag) => indexLink.dataset.indexes.split(" ").includes(primary(tag));

  function show(tag) {
    language = tag;
    const heading = document.querySelector("h1 .label");
    const title = heading?.textContent;
    const isIndex = document.querySelector("[data-index]");
    document.querySelectorAll(`${isIndex ? "header " : ""}:is(.label, svg text)`).forEach(relabel);
    document.querySelectorAll("[data-sorted]").forEach(sort);
    document.querySelectorAll("[data-translated]").forEach(chooseNotes);
    if (heading) document.title = document.title.replace(title, () => heading.textContent);
    if (hasIndex(tag)) indexLink.href = `${root}_site/a-z/${primary(tag)}/index.html`;
  }

  if (picker) {
    picker.append(...languages.map((tag) => element("option", { value: tag, lang: tag }, nameOf(tag, tag))));
    const remembered = attempt(() => localStorage.getItem(memory));
    if (languages.includes(remembered) && remembered !== language) show(remembered);
    picker.value = language;
    picker.hidden = false;
    picker.addEventListener("change", () => {
      attempt(() => localStorage.setItem(memory, picker.value));
      show(picker.value);
      if (document.querySelector("[data-index]")) location.href = indexLink.href;
    });
  }

  for (const node of document.querySelectorAll("main [data-language]")) {
    node.textContent = node.dataset.language === "zxx" ? "No language" : nameOf(node.dataset.language);
    node.classList.toggle("named", node.textContent !== node.dataset.language);
  }

  // ---- Copying

  async function copy(text) {
    if (navigator.clipboard) return navigator.clipboard.writeText(text);
    const field = element("textarea", { value: text }); // plain HTTP has no clipboard API
    document.body.append(field);
    field.select();
    document.execCommand("copy");
    return field.remove();
  }

  for (const button of document.querySelectorAll("[data-copy]")) {
    const words = button.textContent;
    button.parentElement.hidden = false;
    button.setAttribute("aria-live", "polite");
    button.addEventListener("click", async () => {
      const text = button.dataset.copy || document.querySelector("h1 .label").textContent;
      button.textContent = await copy(text).then(() => "Copied", () => "Not copied");
      button.focus();
      setTimeout(() => (button.textContent = words), 1500);
    });
  }

  // In a hash namespace, a term's IRI leads to its row on the namespace page, and from there to its own page.
  const row = location.hash && [location.hash.slice(1), attempt(() => decodeURIComponent(location.hash.slice(1)))]
    .map((id) => document.getElementById(id)).find((node) => node?.matches("tr"));
  if (row) location.replace(row.querySelector("a").href);

  page.classList.add("scripted");
  const receive = (name, content) => waiting.get(name)(content);
  return { root, load, receive, element, label, sort, nameOf, language: () => language };
})();
