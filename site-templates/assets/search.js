// Search as you type. The index and the folding of names are described in src/frsad/site/indexes/search.py.
"use strict";

(() => {
  const { element } = frsad;
  const form = document.querySelector("form.search");
  const input = form.querySelector("input");
  const PAGE = 20;
  const SHARDS = 3; // at most this many for one search, or for one press of More

  const status = element("p", { role: "status" });
  const list = element("ul");
  const more = element("button", { type: "button", className: "more", hidden: true }, "More");
  const filterBar = element("div", { className: "filters" });
  const panel = element("div", { className: "results", hidden: true }, filterBar, status, list, more);
  const filters = {};
  let directory;
  let current;

  const fold = (text) => [...text.normalize("NFKD").toLowerCase()]
    .map((sign) => directory.replacements[sign] ?? (/[\p{Mn}\p{Cf}]/u.test(sign) ? "" : /[\p{L}\p{N}\p{M}\p{S}]/u.test(sign) ? sign : " "))
    .join("").split(" ").filter(Boolean).join(" ");

  function addFilter(name, every, options) {
    filters[name] = element("select", { ariaLabel: name, hidden: options.length < 2, onchange: search },
      element("option", { value: "" }, every), ...options.map(([value, text]) => element("option", { value }, text)));
    filterBar.append(filters[name]);
  }

  async function prepare() {
    const found = await frsad.load("search/directory");
    if (directory) return;
    directory = found;
    const numbered = (names) => names.map((name, number) => [number, name]).sort((a, b) => a[1].localeCompare(b[1]));
    addFilter("Language", "All languages", found.languages.map((tag) => [tag, frsad.nameOf(tag)]));
    addFilter("Scheme", "All schemes", numbered(found.schemes));
    addFilter("Type", "All types", numbered(found.types));
  }

  // The shards that can hold keys which start with the text.
  function shardsFor(text) {
    const key = [...text].slice(0, directory.key).join("");
    const start = Math.max(0, directory.firsts.findLastIndex((first) => first < key));
    const end = directory.firsts.findLastIndex((first) => first < key || first.startsWith(key));
    return Array.from({ length: end - start + 1 }, (_, offset) => start + offset);
  }

  // Lower is better; undefined is no match.
  function rank(record, { phrase, words }) {
    const [text, language, role, , , , , schemes, types, isDeprecated] = record;
    const { Language, Scheme, Type } = filters;
    if (Language.value && language !== Language.value && !language.startsWith(`${Language.value}-`)) return undefined;
    if ((Scheme.value && !schemes.includes(+Scheme.value)) || (Type.value && !types.includes(+Type.value))) return undefined;
    const folded = fold(text);
    const starts = [...folded.matchAll(new RegExp(directory.wordStart, "g"))].map((match) => match.index);
    const has = (word) => starts.some((start) => folded.startsWith(word, start));
    if (!words.every(has)) return undefined;
    const fit = folded === phrase ? 0 : folded.startsWith(phrase) ? 1 : has(phrase) ? 2 : 3;
    const isForeign = language && language.split("-")[0] !== frsad.language().split("-")[0];
    return fit * 8 + isDeprecated * 4 + (role === "p" ? 0 : 2) + (isForeign ? 1 : 0) + Math.min(folded.length, 999) / 1000;
  }

  function result([text, language, role, preferred, context, notation, href, schemes, types, isDeprecated]) {
    const name = (words, className) => element("bdi", { className, lang: language }, words);
    const isShown = preferred && role !== "h"; // a hidden label leads to its term without showing itself
    const scheme = directory.schemes.length > 1 && directory.schemes[schemes[0]];
    const kind = directory.types.length > 1 && directory.types[types.at(-1)];
    const facts = [isDeprecated && "deprecated", notation, context && `under ${context}`, kind, scheme, directory.languages.length > 1 && language];
    return element("li", {}, element("a", { href: frsad.href(href) },
      isShown && name(text, "variant"), isShown && " → ", name(preferred || text, "preferred"),
      element("small", {}, ...facts.filter(Boolean).flatMap((fact, index) => [index && " · ", element("bdi", {}, fact)]))));
  }

  async function extend(query) {
    query.shown += PAGE;
    for (let loads = 0; loads < SHARDS && query.shards.length && (query.best.size < query.shown || loads < 2); loads++) {
      const records = await frsad.load(`search/${query.shards.shift()}`);
      if (query !== current) return;
      for (const record of records) {
        const score = rank(record, query);
        if (score < (query.best.get(record[6])?.score ?? Infinity)) query.best.set(record[6], { score, record });
      }
    }
    const found = [...query.best.values()].sort((a, b) => a.score - b.score);
    list.replaceChildren(...found.slice(0, query.shown).map(({ record }) => result(record)));
    more.hidden = !query.shards.length && found.length <= query.shown;
    const count = `${found.length}${query.shards.length ? " or more" : ""}`;
    status.textContent = found.length ? `${count} found` : more.hidden ? "Nothing found" : "Nothing found yet";
    panel.hidden = false;
  }

  async function search() {
    try {
      await prepare();
      const phrase = fold(input.value);
      current = undefined;
      if (!phrase) {
        panel.hidden = true;
        return;
      }
      // The words as typed come first. In any other order, they are all under the rarest of them.
      const words = phrase.split(" ");
      const rarest = words.map(shardsFor).reduce((a, b) => (b.length < a.length ? b : a));
      current = { phrase, words, shards: [...new Set([...shardsFor(phrase), ...rarest])], best: new Map(), shown: 0 };
      await extend(current);
    } catch {
      status.textContent = "The search index could not be loaded.";
      panel.hidden = false;
    }
  }

  input.addEventListener("input", search);
  input.addEventListener("focus", () => (input.value && !current ? search() : prepare().catch(() => {})));
  input.addEventListener("click", () => current && (panel.hidden = false));
  more.addEventListener("click", async () => {
    const before = list.children.length;
    await extend(current);
    (list.children[before]?.firstChild ?? (more.hidden ? input : more)).focus();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    await search();
    if (current) list.querySelector("a")?.click();
  });
  form.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("a"), ...(more.hidden ? [] : [more])];
    const here = stops.indexOf(event.target);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") {
      input.focus();
      panel.hidden = true;
    } else if (step && here >= 0 && current) {
      event.preventDefault();
      panel.hidden = false;
      stops[here + step]?.focus();
    }
  });
  for (const name of ["pointerdown", "focusin"]) {
    document.addEventListener(name, (event) => form.contains(event.target) || (panel.hidden = true));
  }
  form.append(panel);
  form.hidden = false;
})();
