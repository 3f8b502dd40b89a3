// The filter of the validation report. It looks at the findings that are listed, and at those that are packed.
const PAGE = 100; // packed findings to show at a time
const MOST_KEPT = 100000; // in a larger group, each search unpacks the findings anew, to spare the memory
const LETTERS = { "ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i", "ς": "σ" };
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&#34;": '"', "&#39;": "'" };

const form = document.querySelector("form");
const { q: searchBox, severity: severityBoxes, mendable: mendableBox } = form.elements;
const output = form.querySelector("output");
const thousands = (number) => number.toLocaleString("en");

function fold(text) {
  const plain = text.normalize("NFKD").toLowerCase().replace(/[\p{M}\p{Cf}'"“”„‘’«»ʻʼʹ]/gu, "");
  return plain.replace(/[ßæœøłđðþıς]/g, (letter) => LETTERS[letter]);
}

function foldIri(iri) {
  try {
    return fold(decodeURI(iri));
  } catch {
    return fold(iri);
  }
}

const unescapeHtml = (html) => html.replace(/&(amp|lt|gt|#34|#39);/g, (entity) => ENTITIES[entity]);

// Reads a finding from its HTML as text, since making elements of very many would be slow.
function findingOf(html) {
  const [, iris, names, mendable, content] = html.match(/^<li data-iris="(.*?)" data-names="(.*?)"(.*?)>(.*?)(?:<p |<\/li>)/s);
  return {
    html,
    iris: unescapeHtml(iris).split(" ").map(foldIri),
    text: fold(unescapeHtml(`${content.replace(/<.*?>/g, "")} ${iris} ${names}`)),
    isMendable: mendable !== "",
  };
}

function listedFinding(item) {
  const { iris, names, mendable } = item.dataset;
  const content = [...item.childNodes].filter((node) => node.nodeName !== "P").map((node) => node.textContent);
  return {
    item,
    iris: iris.split(" ").map(foldIri),
    text: fold(`${content.join("")} ${iris} ${names}`),
    isMendable: mendable !== undefined,
  };
}

async function unpack(pack) {
  const bytes = Uint8Array.from(atob(pack.textContent), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return (await new Response(stream).text()).split(/(?=<li )/).map(findingOf);
}

const groups = [...document.querySelectorAll("details")].map((details) => ({
  details,
  rule: fold(details.querySelector("strong").textContent),
  count: Number(details.dataset.count),
  packs: [...details.querySelectorAll("script")],
  items: [...details.querySelectorAll("li")],
  listed: null,
  unpacked: new Map(),
  opensAtFirst: details.open,
  room: 0, // how many packed findings to show
}));

// A whole IRI means that term, and not those whose IRIs only start so. A namespace means all its terms.
function wordTest(word) {
  const bare = word.replace(/^\(?<|>\)?,?$/g, "");
  if (/^([a-z][a-z0-9+.-]*:\/\/|urn:|info:)/i.test(bare)) {
    const iri = foldIri(bare);
    if (/[/#:]$/.test(iri)) return (finding) => finding.iris.some((other) => other.startsWith(iri));
    return (finding) => finding.iris.includes(iri) || finding.text.split(/[\s<>@^]/).includes(iri);
  }
  const folded = fold(bare);
  return (finding, rule) => finding.text.includes(folded) || rule.includes(folded);
}

function readFilter() {
  const tests = searchBox.value.split(/\s+/).filter(Boolean).map(wordTest);
  if (mendableBox.checked) tests.push((finding) => finding.isMendable);
  return tests;
}

// Returns how many of a group's packed findings match, and the HTML of those that there is room for.
async function searchPacks(group, matches, isCurrent, countsAll) {
  const found = { count: 0, html: [] };
  for (const pack of group.packs) {
    if (!isCurrent() || (!countsAll && found.count >= group.room)) break;
    const findings = group.unpacked.get(pack) ?? (await unpack(pack));
    if (group.count <= MOST_KEPT) group.unpacked.set(pack, findings);
    for (const finding of findings.filter(matches)) {
      found.count += 1;
      if (found.count <= group.room) found.html.push(finding.html);
    }
  }
  return found;
}

// Shows a group's findings that pass the tests, and returns their number.
async function filterGroup(group, tests, isCurrent) {
  const { details } = group;
  const isFiltered = tests.length > 0;
  const matches = (finding) => tests.every((test) => test(finding, group.rule));
  const packed = await searchPacks(group, matches, isCurrent, isFiltered);
  if (!isCurrent()) return 0;

  if (isFiltered) group.listed ??= group.items.map(listedFinding);
  for (const finding of group.listed ?? []) finding.item.hidden = !matches(finding);
  const listed = group.items.filter((item) => !item.hidden).length;
  const count = isFiltered ? listed + packed.count : group.count;
  if (group.packs.length > 0) {
    const rest = count - listed - packed.html.length;
    const button = details.querySelector("button");
    details.querySelector(".unpacked").innerHTML = packed.html.join("");
    button.hidden = rest === 0;
    button.textContent = `Show more (${thousands(rest)} left)`;
  }
  details.querySelector(".count").textContent = isFiltered ? `${thousands(count)} of ${thousands(group.count)}` : thousands(count);
  return count;
}

let latestRun = 0;

async function show() {
  const run = ++latestRun;
  const isCurrent = () => run === latestRun;
  const tests = readFilter();
  const severities = [...severityBoxes].filter((box) => box.checked).map((box) => box.value);
  output.textContent = "Searching…";
  let shown = 0;
  let unticked = 0;
  for (const group of groups) {
    const count = await filterGroup(group, tests, isCurrent);
    if (!isCurrent()) return;
    const isTicked = severities.includes(group.details.dataset.severity);
    group.details.hidden = count === 0 || !isTicked;
    if (isTicked) shown += count;
    else unticked += count;
  }
  const total = groups.reduce((sum, group) => sum + group.count, 0);
  output.textContent = `${thousands(shown)} of ${thousands(total)} ${total === 1 ? "finding" : "findings"}`;
  if (unticked > 0) output.textContent += `, and ${thousands(unticked)} more of a severity that is not ticked`;
}

function applyFilter() {
  const isFiltered = readFilter().length > 0;
  for (const group of groups) {
    group.room = isFiltered ? PAGE : 0;
    group.details.open = isFiltered || group.opensAtFirst;
  }
  return show();
}

// The filter is kept in the address, so that it survives Back and can be bookmarked.
function writeAddress() {
  const state = new URLSearchParams();
  if (searchBox.value) state.set("q", searchBox.value);
  for (const box of severityBoxes) {
    if (!box.checked) state.append("hide", box.value);
  }
  if (mendableBox.checked) state.set("only", "mendable");
  history.replaceState(null, "", `#${state}`);
}

function readAddress() {
  const state = new URLSearchParams(location.hash.slice(1));
  searchBox.value = state.get("q") ?? "";
  for (const box of severityBoxes) box.checked = !state.getAll("hide").includes(box.value);
  mendableBox.checked = state.get("only") === "mendable";
  applyFilter();
}

for (const group of groups) {
  group.details.querySelector("button")?.addEventListener("click", async () => {
    const list = group.details.querySelector(".unpacked");
    const before = list.children.length;
    group.room += PAGE;
    await show();
    list.children[before]?.setAttribute("tabindex", "-1");
    list.children[before]?.focus();
  });
}
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () => {
  applyFilter();
  writeAddress();
});
addEventListener("hashchange", readAddress);
addEventListener("pageshow", readAddress);
form.hidden = groups.length === 0;
