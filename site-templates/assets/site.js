// What every page shares: loading data files, the reader's language, and the copy buttons.
"use strict";

const frsad = (() => {
  const page = document.documentElement;
  const root = page.dataset.root;
  const rootUrl = new URL(root || ".", location.href);
  const every = (selector, within = document) => [...within.querySelectorAll(selector)];
  const listed = (text) => text?.split(" ").filter(Boolean) ?? [];
  const primary = (tag) => tag.split("-")[0];

  function attempt(action) {
    try {
      return action();
    } catch {
      return undefined; // an unknown language tag, or storage that is turned off
    }
  }

  function element(name, properties = {}, ...children) {
    const node = Object.assign(document.createElement(name), properties);
    node.append(...children.filter(Boolean));
    return node;
  }

  const recall = (name) => attempt(() => localStorage.getItem(`frsad ${name} ${rootUrl.pathname}`));
  const remember = (name, value) => attempt(() => localStorage.setItem(`frsad ${name} ${rootUrl.pathname}`, value));

  // ---- Data files are scripts that call receive(), so that they load from a folder on disk too.

  const waiting = new Map();
  const loaded = new Map();

  function load(name) {
    if (!loaded.has(name)) {
      loaded.set(name, new Promise((resolve, reject) => {
        waiting.set(name, resolve);
        const finish = () => {
          if (!waiting.delete(name)) return; // it was received
          loaded.delete(name);
          reject(new Error(`${name} did not load`));
        };
        document.head.append(element("script", { src: `${root}_site/${name}.js`, onload: finish, onerror: finish }));
      }));
    }
    return loaded.get(name);
  }

  function receive(name, content) {
    waiting.get(name)(content);
    waiting.delete(name);
  }

  // ---- The language: the link's, the page's own, the one chosen before, the browser's, then the site's.

  const picker = document.querySelector("select.language");
  const labelled = listed(picker?.dataset.languages ?? page.dataset.language);
  const translated = listed(page.dataset.words);
  const written = page.lang;

  // The tag itself, a parent tag, or a sister tag.
  function nearest(wanted, tags) {
    for (let tag = wanted?.toLowerCase(); tag; tag = tag.split("-").slice(0, -1).join("-")) {
      const found = tags.find((other) => other.toLowerCase() === tag);
      if (found) return found;
    }
    return wanted ? tags.find((other) => primary(other) === primary(wanted.toLowerCase())) : undefined;
  }

  const offered = (tag) => nearest(tag, labelled) ?? nearest(tag, translated);
  const asked = offered(new URLSearchParams(location.search).get("lang"));
  const version = document.querySelector(".versions [aria-current]")?.dataset.language;
  const preferred = offered(recall("language")) ?? navigator.languages.map((tag) => nearest(tag, labelled)).find(Boolean);
  const usual = preferred ?? page.dataset.language;
  let language = asked ?? (version && primary(version) !== primary(usual) ? offered(version) : usual) ?? usual;
  let isCarried = Boolean(asked) || language !== page.dataset.language || language !== usual;

  // Of the languages that a text comes in: the nearest, untagged, English, then any.
  function choose(tags) {
    const rank = (tag) => `${+(tag !== "")}${+!tag.startsWith("en")}${tag}`;
    return nearest(language, tags) ?? tags.reduce((best, tag) => (rank(tag) < rank(best) ? tag : best));
  }

  // An address that carries the language, if it is a page of this site.
  function carrying(address) {
    const url = new URL(address, location.href);
    const isPage = url.href.startsWith(rootUrl.href) && /(\.html|\/)$/.test(url.pathname);
    if (isPage && isCarried) url.searchParams.set("lang", language);
    return isPage ? url.href : address;
  }

  // ---- The site's own words

  let words = {};
  let wording = written;
  const number = (count) => Number(count).toLocaleString(wording);
  const say = (text, values = {}) => (Object.hasOwn(words, text) ? words[text] : text).replace(/\{(\w+)\}/g, (_, name) => values[name]);
  const nameOf = (tag, reader = wording) => attempt(() => new Intl.DisplayNames([reader], { type: "language" }).of(tag)) ?? tag;

  // Controls that need this script are made here, to keep them out of every page's file.
  const message = (text) => text; // marks words for the catalogues

  function worded(name, text, properties) {
    const node = element(name, properties, text);
    node.dataset.say = text;
    return node;
  }

  function withName(node, text) {
    node.ariaLabel = node.dataset.name = text;
    return node;
  }

  for (const node of every('[data-say=""]')) node.dataset.say = node.textContent;
  if (picker) withName(picker, message("Language of labels and pages"));
  for (const form of every("form.search:empty")) {
    const input = element("input", { type: "search", placeholder: "Search", autocomplete: "off", spellcheck: false });
    form.append(withName(input, message("Search")));
  }
  for (const sidebar of every(".sidebar:empty")) withName(sidebar, "Browse").append(worded("h2", message("Browse")));
  const iri = document.querySelector(".iri > code"); // the page's own, though a reference page has many
  if (iri) {
    const [ofIri, ofHeading] = [message("Copy IRI"), message("Copy heading")].map((text) => element("button", { type: "button" }, worded("span", text)));
    ofIri.dataset.copy = iri.textContent;
    ofHeading.dataset.copy = "";
    iri.after(" ", element("span", { className: "copies" }, ofIri, " ", ofHeading));
  }

  function reword() {
    page.lang = wording;
    for (const node of every("[data-say]")) node.textContent = say(node.dataset.say, { count: number(node.dataset.count) });
    for (const node of every("[data-name]")) {
      node.ariaLabel = say(node.dataset.name);
      if (node.placeholder) node.placeholder = node.ariaLabel;
    }
    for (const node of every("main [data-language]")) node.textContent = nameOf(node.dataset.language);
    if (picker?.querySelector("optgroup")) picker.querySelector("optgroup").label = say("Without translated terms");
  }

  // ---- Labels and texts

  function markFallback(node) {
    const tag = node.getAttribute("lang") ?? "";
    node.classList.toggle("fallback", !["", "zxx", "und"].includes(tag) && primary(tag) !== primary(language));
  }

  function relabel(node) {
    if (node.dataset.labels) {
      const labels = JSON.parse(node.dataset.labels);
      const tag = choose(Object.keys(labels));
      node.textContent = labels[tag];
      node.setAttribute("lang", tag);
    }
    markFallback(node);
    const hint = node.closest("a")?.nextElementSibling;
    if (hint?.dataset.for) hint.hidden = !listed(hint.dataset.for).includes(node.lang || "-");
    return node;
  }

  // A list item for a link that comes from a data file.
  function item([path, labels, notation, , hint, hintFor, pin, isDeprecated]) {
    const label = element("bdi", { className: "label" });
    label.dataset.labels = JSON.stringify(labels);
    const number = notation && element("span", { className: "notation" }, notation);
    const link = element("a", {}, number, number && " ", label);
    if (path) link.href = carrying(/^[a-z]+:/i.test(path) ? path : root + path);
    if (pin) link.dataset.pin = pin;
    const code = hint && element("code", {}, hint);
    if (hintFor) code.dataset.for = hintFor;
    const tag = isDeprecated && element("span", { className: "tag" }, say("Deprecated"));
    const node = element("li", {}, link, code && " ", code, tag && " ", tag);
    relabel(label);
    return node;
  }

  // Only for a site whose own tree.js was written against it.
  function label(labels) {
    return item([null, labels]).querySelector(".label");
  }

  function sort(list) {
    const collator = attempt(() => new Intl.Collator(language)) ?? new Intl.Collator("en");
    const text = (item) => (item.querySelector(".label") ?? item).textContent
      .replace(/ -- |--|—/g, "\t").replaceAll(", ", "\v").replaceAll(" (", "\f") // as in collation.py
      .replace(/^[^\p{L}\p{N}]+/u, "");
    const items = [...list.children].filter((item) => !item.querySelector(":scope > button.more"));
    const keyed = items.map((item) => ({ item, text: text(item), pin: +(item.querySelector(":scope > a")?.dataset.pin ?? 0) }));
    list.prepend(...keyed.sort((a, b) => a.pin - b.pin || collator.compare(a.text, b.text)).map(({ item }) => item));
  }

  function chooseNotes(cell) {
    const [shown, folded] = [cell.querySelector(":scope > ul"), cell.querySelector(":scope > details > ul")];
    const tagOf = (item) => item.querySelector(":scope > .text")?.lang;
    const items = [...shown.children, ...folded.children].filter(tagOf);
    const chosen = choose(items.map(tagOf));
    for (const item of items) (tagOf(item) === chosen ? shown : folded).append(item);
  }

  // ---- Showing the page in the language

  const PICKER_HAD_FOCUS = "frsad picker had focus";
  const followers = [];
  const indexLink = document.querySelector("[data-indexes]");
  const heading = document.querySelector("h1 :is(.label, [data-say])");
  const brand = document.querySelector(".brand .label");

  async function show() {
    const shown = language;
    // A list that is cut into pages has other pages in each language.
    const versions = every(".versions a");
    const own = nearest(language, versions.map((link) => link.dataset.language));
    if (own && own !== version) {
      if (document.activeElement === picker) attempt(() => sessionStorage.setItem(PICKER_HAD_FOCUS, "true"));
      return location.replace(carrying(versions.find((link) => link.dataset.language === own).href));
    }

    const before = [heading, brand].map((node) => node?.textContent);
    if (translated.length) page.dir = listed(page.dataset.rtl).includes(language) ? "rtl" : "ltr";
    every(".label").forEach(relabel);
    every(".text").forEach(markFallback);
    for (const node of every("[data-in]")) node.hidden = primary(node.dataset.in) !== primary(language);
    for (const node of every("[data-not-in]")) node.hidden = node.dataset.notIn === language;
    const articles = every("[data-version]");
    for (const node of articles) node.hidden = node.dataset.version !== choose(articles.map((other) => other.dataset.version));
    const focused = document.activeElement;
    every("[data-sorted]").forEach(sort);
    every("[data-translated]").forEach(chooseNotes);
    if (focused !== document.activeElement) focused.focus(); // an element that is moved loses the focus
    const index = nearest(language, listed(indexLink?.dataset.indexes));
    if (index) indexLink.href = `${root}_site/a-z/${index}/index.html`;
    if (isCarried) {
      for (const link of every('a[href]:not([href^="#"])')) link.setAttribute("href", carrying(link.getAttribute("href")));
      attempt(() => history.replaceState(history.state, "", carrying(location.href)));
    }
    for (const link of versions) link.search = `?lang=${link.dataset.language}`;
    if (picker) picker.value = language;

    const catalogue = nearest(language, translated) ?? written;
    const found = translated.length ? await load(`words/${catalogue}`).catch(() => undefined) : {};
    if (shown !== language) return undefined;
    if (found) [words, wording] = [found, catalogue];
    if (found) reword();
    [heading, brand].forEach((node, place) => node && (document.title = document.title.replace(before[place], () => node.textContent)));
    return followers.forEach((follow) => follow());
  }

  if (picker) {
    const option = (tag) => element("option", { value: tag, lang: tag }, nameOf(tag, tag));
    const others = translated.filter((tag) => !nearest(tag, labelled));
    picker.append(...labelled.map(option), ...(others.length ? [element("optgroup", {}, ...others.map(option))] : []));
    picker.hidden = false;
    if (attempt(() => sessionStorage.getItem(PICKER_HAD_FOCUS))) picker.focus();
    attempt(() => sessionStorage.removeItem(PICKER_HAD_FOCUS));
    picker.addEventListener("change", () => {
      remember("language", picker.value);
      [language, isCarried] = [picker.value, true];
      show();
    });
  }
  const ready = show();

  // Calls the function when the page is first in its language, and again after each switch.
  function follow(action) {
    ready.then(() => {
      followers.push(action);
      action();
    });
  }

  // The start of a long row has other terms in each language.
  for (const list of every("[data-versions]")) {
    const size = list.querySelectorAll(":scope > li > :is(a, .label)").length;
    let shown = page.dataset.language;
    follow(async () => {
      if (language === shown) return;
      const versions = await load(list.dataset.versions);
      const texts = every(":scope > li:has(> .text)", list);
      list.replaceChildren(...texts, ...versions[choose(Object.keys(versions))].slice(0, size).map(item));
      shown = language;
    });
  }

  // ---- Notations

  const switcher = document.querySelector(".notations input");
  if (switcher) {
    switcher.checked = !page.classList.toggle("without-notations", recall("notations") === "false");
    switcher.parentElement.hidden = false;
    switcher.addEventListener("change", () => {
      remember("notations", switcher.checked);
      page.classList.toggle("without-notations", !switcher.checked);
    });
  }

  // A browser would show some of the formats instead of saving them.
  for (const link of every(".downloads a")) link.download = "";

  // ---- Copying

  async function copy(text) {
    if (navigator.clipboard) return navigator.clipboard.writeText(text);
    const field = element("textarea", { value: text }); // plain HTTP has no clipboard API
    document.body.append(field);
    field.select();
    document.execCommand("copy");
    return field.remove();
  }

  for (const button of every("[data-copy]")) {
    const content = [...button.childNodes];
    button.setAttribute("aria-live", "polite");
    button.addEventListener("click", async () => {
      const text = button.dataset.copy || heading.textContent;
      button.textContent = await copy(text).then(() => say("Copied"), () => say("Not copied"));
      button.focus();
      setTimeout(() => button.replaceChildren(...content), 1500);
    });
  }

  // ---- In a hash namespace, a term's IRI leads to the namespace's page, and from there to its own.

  const anchors = document.querySelector("[data-anchors]")?.dataset.anchors;
  if (anchors) {
    const notice = element("p", { className: "notice", role: "alert", hidden: true });
    document.querySelector("main").prepend(notice);
    const openFragment = async () => {
      notice.hidden = true;
      const given = location.hash.slice(1);
      if (!given) return;
      const decoded = attempt(() => decodeURIComponent(given)) ?? given;
      const pages = await load(anchors).catch(() => undefined);
      const name = pages && [given, decoded].find((fragment) => Object.hasOwn(pages, fragment));
      if (name) {
        location.replace(carrying(root + pages[name]));
      } else if (pages && !document.getElementById(decoded)) {
        notice.textContent = say("This namespace has no term “{term}”.", { term: decoded });
        notice.hidden = false;
        notice.scrollIntoView({ block: "nearest" });
      }
    };
    follow(openFragment);
    addEventListener("hashchange", openFragment);
  }

  // The link would otherwise change the fragment, and a term may be called "main".
  document.querySelector(".skip")?.addEventListener("click", (event) => {
    event.preventDefault();
    Object.assign(document.querySelector("main"), { tabIndex: -1 }).focus();
  });

  page.classList.add("scripted");
  const href = (path) => carrying(root + path);
  return { root, load, receive, element, item, label, sort, nameOf, say, number, choose, follow, href, language: () => language };
})();
