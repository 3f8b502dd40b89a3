// Search, as you type and on a page of results. The index is described in src/frsad/site/indexes/search.py.
"use strict";

(() => {
  const { element, say } = frsad;
  const form = document.querySelector("form.search");
  if (!form) return;
  const input = form.querySelector("input");
  const resultsPage = document.querySelector("main .found");
  const PAGE = 20;
  const PAUSE = 150; // milliseconds
  let directory;

  // ---- Matching

  const fold = (text) => [...text.normalize("NFKD").toLowerCase()]
    .map((sign) => directory.replacements[sign] ?? (/[\p{Mn}\p{Cf}]/u.test(sign) ? "" : /[\p{L}\p{N}\p{M}\p{S}]/u.test(sign) ? sign : " "))
    .join("").split(" ").filter(Boolean).join(" ");
  const closedUp = (text) => fold(text.replace(/['’]/g, "")).replace(/(?<![^ ])(\p{L}) (?=\p{L}(?: |$))/gu, "$1");
  const withoutArticles = (folded) => folded.replace(/(?<![^ ])ال(?=[^ ]{2})/g, "");
  const clip = (text, length) => [...text].slice(0, length).join("");
  const mayBeInside = (word) => [...word].length >= directory.shortestInner && !/[0-9]/.test(word);

  function decode(text) {
    try {
      return decodeURIComponent(text);
    } catch {
      return text;
    }
  }

  const bareIri = (text) => text.replace(/^<|>$/g, "").replace(/\.html(\?.*)?$|\?lang=[\w-]+$/, "");
  const localName = (iri) => fold(decode(iri.replace(/[/#]+$/, "").replace(/^.*#|^.*\/|^.*:/, "")));
  const afterScheme = (iri) => fold(decode(iri.slice(iri.indexOf(":") + 1)));

  function passes([, language, , , , , , schemes, types], { in: tag, scheme, type }) {
    if (tag && language !== tag && !language.startsWith(`${tag}-`)) return false;
    return (!scheme || schemes.includes(+scheme)) && (!type || types.includes(+type));
  }

  // The ways to write a control number such as "(DLC)sh 85-1234". LC pads what follows the hyphen to six digits.
  function numbersIn(text) {
    const [, prefix, start, serial] = text.toLowerCase().match(/^(?:\([\w-]+\))?\s*([a-z]{0,10})\s*(\d+)(?:-(\d{1,6}))?$/) ?? [];
    if (!start) return text.match(/^\([\w-]+\)\s*(\S*\d\S*)$/)?.slice(1) ?? [];
    const digits = start + (serial?.padStart(6, "0") ?? "");
    const prefixes = prefix ? [prefix, `${prefix} `] : ["", ...(digits.length > 3 ? directory.numberPrefixes : [])];
    const asTyped = text.replace(/^\([\w-]+\)\s*/, "");
    return [asTyped, ...prefixes.map((letters) => letters + digits)];
  }

  // What the reader may mean. The text as typed is first.
  function readingsOf(text) {
    const withoutSubfieldCodes = text.replace(/[$‡ǂ|][a-z0-9]/g, " ");
    const others = [fold(withoutSubfieldCodes), closedUp(withoutSubfieldCodes), withoutArticles(fold(text)), ...numbersIn(text).map(fold)];
    return [...new Set([fold(text), ...others.filter(Boolean)])].map((phrase) => ({ phrase, words: phrase.split(" ") }));
  }

  // From 0 for the same words to 4 for the inside of words. No match is Infinity.
  function fit(folded, { phrase, words }) {
    if (!words.every((word) => folded.includes(word))) return Infinity;
    if (folded.startsWith(phrase)) return folded === phrase ? 0 : 1;
    const starts = [...folded.matchAll(new RegExp(directory.wordStart, "g"))].map((match) => match.index);
    const has = (word) => starts.some((start) => folded.startsWith(word, start));
    if (has(phrase)) return 2;
    if (words.every(has)) return 3;
    return words.every((word) => has(word) || mayBeInside(word)) ? 4 : Infinity;
  }

  // Lower is better. No match is Infinity.
  function rank([text, language, role, , , , , , , isDeprecated], { readings }) {
    const folded = fold(text);
    const forms = new Set([folded, withoutArticles(folded), /['’.]/.test(text) ? closedUp(text) : folded]);
    // Another reading or form counts only at the starts of words, and a little less than the text as it is.
    const loose = Math.min(...readings.flatMap((reading) => [...forms].map((form) => fit(form, reading))));
    const best = Math.min(fit(folded, readings[0]) * 8, loose < 4 ? loose * 8 + 0.5 : Infinity);
    const isForeign = language && language.split("-")[0] !== frsad.language().split("-")[0];
    return Math.max(best, role === "n" ? 40 : 0) + isDeprecated * 4 + (role === "p" ? 0 : 2) + (isForeign ? 1 : 0) + Math.min(folded.length, 499) / 1000;
  }

  // ---- A query is a queue of shards to load. Reading one may add others.

  // The shards that can hold keys which start with the text.
  function shardsFor(firsts, text, length) {
    const key = clip(text, length);
    const start = Math.max(0, firsts.findLastIndex((first) => first < key));
    const end = firsts.findLastIndex((first) => first < key || first.startsWith(key));
    return Array.from({ length: end - start + 1 }, (_, offset) => start + offset);
  }

  class Query {
    best = new Map();
    queue = [];
    seen = new Set();
    shown = 0;

    constructor(text, options) {
      Object.assign(this, { text: text.trim(), readings: readingsOf(text.trim()), options });
      this.words = this.readings[0].words;
      this.lookUpIris([...new Set([this.text, ...numbersIn(this.text)])].filter((name) => !/\s/.test(name)));
      if (/^<?https?:\/\/\S+$/.test(this.text) && !options.notes) return;
      // The words as typed come first. In any other order, they are all under the rarest of them.
      for (const { phrase } of this.readings) this.addNames(phrase);
      for (const { words } of this.readings) this.addNames(this.rarest(directory.firsts, words));
      const word = this.rarest(directory.firsts);
      this.addInner("search/inner", directory.inner, word, (whole) => this.addNames(whole));
      if (options.notes) this.add("search/notes/directory", (notes) => this.addNotes(notes));
    }

    add(name, read, weight = 1) {
      if (!this.seen.has(name)) this.queue.push({ name, read, weight });
      this.seen.add(name);
    }

    keep(record, score) {
      if (passes(record, this.options) && score < (this.best.get(record[6])?.score ?? Infinity)) this.best.set(record[6], { score, record });
    }

    rarest(firsts, words = this.words) {
      const cost = (word) => shardsFor(firsts, word, directory.key).length - word.length / 100;
      return words.reduce((a, b) => (cost(b) < cost(a) ? b : a));
    }

    addNames(text) {
      for (const number of shardsFor(directory.firsts, text, directory.key)) {
        this.add(`search/${number}`, (records) => records.forEach((record) => this.keep(record, rank(record, this))), directory.weight);
      }
    }

    addInner(folder, firsts, word, addWord) {
      for (const number of mayBeInside(word) ? shardsFor(firsts, word, directory.innerKey) : []) {
        this.add(`${folder}/${number}`, (words) => words.filter((whole) => whole.includes(word, 1)).sort((a, b) => a.length - b.length).forEach(addWord));
      }
    }

    addNotes({ firsts, inner }) {
      const rarest = this.rarest(firsts);
      const unspaced = new RegExp(directory.unspaced);
      const word = unspaced.test(rarest[0]) ? clip(rarest, 2) : rarest;
      const readNotes = (records) => records.forEach((record) => this.keep(record, rank(record, this)));
      const readWords = (entries) => entries.filter(([whole]) => whole.startsWith(word) || (mayBeInside(word) && whole.includes(word)))
        .forEach(([, numbers]) => numbers.forEach((number) => this.add(`search/notes/${number}`, readNotes)));
      const addWord = (text) => shardsFor(firsts, text, directory.key).forEach((number) => this.add(`search/notes/words/${number}`, readWords));
      addWord(word);
      this.addInner("search/notes/inner", inner, word, addWord);
    }

    // Each name may be an IRI, the address of a page, a CURIE or a local name.
    lookUpIris(names) {
      const read = (entries) => names.forEach((name) => this.readIris(entries, name));
      for (const whole of names.map(bareIri)) {
        for (const key of [localName(whole), whole.includes(":") && afterScheme(whole)].filter(Boolean)) {
          const hash = new TextEncoder().encode(key).reduce((sum, byte) => (sum * 256 + byte) % 2147483647, 0);
          this.add(`search/iris/${hash % directory.iris}`, read);
        }
      }
    }

    readIris(entries, name) {
      const whole = bareIri(name);
      const exact = entries.filter(([iri, , [curie]]) => curie === whole || (whole.includes(":") && afterScheme(iri) === afterScheme(whole)));
      const alike = whole.includes("://") ? [] : entries.filter(([iri]) => localName(iri) === localName(whole));
      for (const [, labels, record] of exact.length && whole.includes(":") ? exact : [...exact, ...alike]) {
        this.keep(record.with(3, labels[frsad.choose(Object.keys(labels))]), whole.includes(":") ? -1 : 7.9);
      }
      // The page of a term may be anywhere, but it is named after the term.
      if (!exact.length && whole !== name) entries.filter(([, , record]) => `${whole}.html`.endsWith(`/${record[6]}`)).forEach(([, , record]) => this.keep(record, -1));
    }

    // Loads until there is another page of results, or this step has cost enough.
    async extend(isWanted) {
      this.shown += PAGE;
      let spent = 0;
      while (this.queue.length && isWanted()) {
        const { name, read, weight } = this.queue[0];
        const hasEnough = this.best.size >= this.shown && spent >= 2 * directory.weight;
        if (hasEnough || (spent && spent + weight > directory.budget)) break;
        spent += weight;
        const content = await frsad.load(name);
        if (this.queue[0]?.name === name) this.queue.shift();
        read(content);
      }
    }
  }

  // ---- Showing results

  const status = element("p", { role: "status" });
  const list = element("ul");
  const more = element("button", { type: "button", className: "more", hidden: true });
  const all = element("a", { className: "more", hidden: true });
  const filterBar = element("div", { className: "filters" });
  const panel = element("div", { className: "results", hidden: true }, filterBar, status, list, more, all);
  let options = {};
  let current;

  const called = (labels) => (typeof labels === "string" ? say(labels) : labels[frsad.choose(Object.keys(labels))]);

  function showFilters() {
    const change = (name, value) => {
      options = { ...options, [name]: value };
      search();
    };
    const filter = (name, title, every, choices) => {
      const sorted = choices.sort((a, b) => a[1].localeCompare(b[1]));
      const select = element("select", { ariaLabel: title, hidden: choices.length < 2, onchange: () => change(name, select.value) },
        element("option", { value: "" }, every), ...sorted.map(([value, text]) => element("option", { value }, text)));
      return Object.assign(select, { value: options[name] ?? "" });
    };
    const numbered = (labels) => labels.map((found, number) => [number, called(found)]);
    const box = element("input", { type: "checkbox", checked: Boolean(options.notes), onchange: () => change("notes", box.checked ? "1" : "") });
    filterBar.replaceChildren(
      filter("in", say("Language"), say("All languages"), directory.languages.map((tag) => [tag, frsad.nameOf(tag)])),
      filter("scheme", say("Scheme"), say("All schemes"), numbered(directory.schemeLabels)),
      filter("type", say("Type"), say("All types"), numbered(directory.typeLabels)),
      element("label", { hidden: !directory.hasNotes }, box, " ", say("Also in notes")),
    );
  }

  async function prepare() {
    const found = await frsad.load("search/directory");
    if (directory) return;
    directory = found;
    showFilters();
  }

  // The words of a note around the first that was asked for.
  function excerpt(note, { words }) {
    const parts = note.split(" ");
    const start = Math.max(0, parts.findIndex((part) => words.some((word) => fold(part).includes(word))) - 6);
    const text = parts.slice(start).join(" ");
    return `${start ? "… " : ""}${clip(text, 160)}${text.length > 160 ? " …" : ""}`;
  }

  function result([text, language, role, heading, context, notation, href, schemes, types, isDeprecated, curie]) {
    const name = (words, className) => element("bdi", { className, lang: language }, words);
    // A hidden label leads to its term without showing itself.
    const isShown = heading && !"hn".includes(role) && !curie?.endsWith(text);
    const scheme = directory.schemes.length > 1 && schemes.length && called(directory.schemeLabels[schemes[0]]);
    const kind = directory.types.length > 1 && called(directory.typeLabels[types.at(-1)]);
    const tongue = directory.languages.length > 1 && language && language !== frsad.language() && frsad.nameOf(language);
    const facts = [isDeprecated && say("Deprecated"), notation, context && say("under {term}", { term: context }), kind, scheme, tongue];
    const arrow = document.dir === "rtl" ? " ← " : " → ";
    return element("li", {}, element("a", { href: frsad.href(href) },
      isShown && name(text, "variant"), isShown && arrow, name(heading || text, "preferred"), curie && " ", curie && element("code", {}, curie),
      role === "n" && element("small", { className: "note" }, name(excerpt(text, current), "")),
      element("small", {}, ...facts.filter(Boolean).flatMap((fact, index) => [index && " · ", element("bdi", {}, fact)]))));
  }

  // A name in another language leads to the heading in that language. This adds the heading in the reader's.
  async function addOwnHeading(item, [, language, , , , , href, , , , , shard]) {
    const primary = (tag) => tag.split("-")[0];
    if (shard === undefined || primary(language) === primary(frsad.language())) return;
    await new Promise((resolve) => setTimeout(resolve, PAUSE)); // nothing is loaded for results that typing replaces
    const entries = item.isConnected ? await frsad.load(`search/iris/${shard}`).catch(() => []) : [];
    const labels = entries.find(([, , record]) => record[6] === href)?.[1];
    const tag = labels && frsad.choose(Object.keys(labels));
    const heading = item.querySelector(".preferred");
    if (tag && primary(tag) === primary(frsad.language()) && labels[tag] !== heading.textContent) {
      heading.after(" · ", element("bdi", { className: "own", lang: tag }, labels[tag]));
    }
  }

  function address() {
    const shown = resultsPage && current?.shown > PAGE && current.shown;
    const given = Object.entries({ q: input.value.trim(), ...options, shown }).filter(([, value]) => value);
    return frsad.href(`_site/search.html?${new URLSearchParams(given)}`);
  }

  async function extend(query) {
    await query.extend(() => query === current);
    if (query !== current) return;
    const found = [...query.best.values()].sort((a, b) => a.score - b.score);
    list.replaceChildren(...found.slice(0, query.shown).map(({ record }) => result(record)));
    [...list.children].forEach((item, index) => addOwnHeading(item, found[index].record));
    Object.assign(more, { hidden: !query.queue.length && found.length <= query.shown, textContent: say("More") });
    Object.assign(all, { hidden: Boolean(resultsPage) || !found.length, href: address(), textContent: say("All results") });
    const count = { count: frsad.number(found.length) };
    if (found.length) status.textContent = query.queue.length ? say("{count} or more found", count) : say("{count} found", count);
    else status.textContent = more.hidden ? say("Nothing found") : say("Nothing found yet");
    panel.hidden = false;
    if (resultsPage) history.replaceState(history.state, "", address());
  }

  async function search(shown = PAGE) {
    try {
      await prepare();
      const query = (current = fold(input.value) ? new Query(input.value, options) : undefined);
      if (!query) panel.hidden = true;
      while (query && query === current && query.shown < shown) await extend(query);
    } catch {
      status.textContent = say("The search index could not be loaded.");
      panel.hidden = false;
    }
  }

  input.addEventListener("input", () => search());
  input.addEventListener("focus", () => (input.value && !current ? search() : prepare().catch(() => {})));
  input.addEventListener("click", () => current && (panel.hidden = false));
  more.addEventListener("click", async () => {
    const before = list.children.length;
    await extend(current);
    (list.children[before]?.firstChild ?? (more.hidden ? input : more)).focus();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (resultsPage) search();
    else if (input.value.trim()) location.href = address();
  });

  function navigate(event) {
    const stops = [input, ...list.querySelectorAll("a"), ...[more, all].filter((stop) => !stop.hidden)];
    const here = stops.indexOf(event.target);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape" && !resultsPage) {
      input.focus();
      panel.hidden = true;
    } else if (step && here >= 0 && current) {
      event.preventDefault();
      panel.hidden = false;
      stops[here + step]?.focus();
    }
  }

  form.addEventListener("keydown", navigate);
  form.hidden = false;
  (resultsPage ?? form).append(panel);
  const given = new URLSearchParams(resultsPage ? location.search : "");
  if (resultsPage) {
    resultsPage.addEventListener("keydown", navigate);
    input.value = given.get("q") ?? "";
    options = Object.fromEntries(["in", "scheme", "type", "notes"].map((name) => [name, given.get(name) ?? ""]));
  } else {
    for (const name of ["pointerdown", "focusin"]) {
      document.addEventListener(name, (event) => form.contains(event.target) || (panel.hidden = true));
    }
    panel.addEventListener("click", (event) => {
      const link = event.target.closest("a");
      const place = [...list.querySelectorAll("a")].indexOf(link);
      if (link) noteInHistory({ text: input.value, options, shown: current.shown, place });
    });
    // A page that the browser has kept whole has its search still.
    addEventListener("pageshow", (event) => event.persisted && noteInHistory(undefined));
  }

  // The search that a reader leaves by is noted in the history, so that Back can show it again.
  function noteInHistory(leftBy) {
    history.replaceState({ ...history.state, leftBy }, "");
  }

  async function resume({ text, options: chosen, shown, place }) {
    noteInHistory(undefined);
    input.value = text;
    options = chosen;
    await search(shown);
    if (directory) showFilters();
    list.querySelectorAll("a")[place]?.focus();
  }

  frsad.follow(() => {
    if (directory) showFilters();
    if (resultsPage) search(current?.shown ?? Math.min(+given.get("shown") || PAGE, 50 * PAGE));
    else if (history.state?.leftBy) resume(history.state.leftBy);
  });
})();
