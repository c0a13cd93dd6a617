// Signs in, and shows the page that the address names.
import { aborted } from "./aborted.js";
import { get, session } from "./api.js";
import { channels } from "./channels.js";
import { devices } from "./devices.js";
import { element } from "./dom.js";
import { tables } from "./tables.js";

const PAGES = new Map(Object.entries({ tables, devices, channels, aborted }));
const REFRESH_MS = 3000;
const find = (selector) => document.querySelector(selector);

// Counts showings, so that a slow answer cannot replace a later page.
let latest = 0;
let timer;

function complain(message) {
  find("#problem").hidden = !message;
  find("#problem").textContent = message;
}

function signOut(reason) {
  session.close();
  show();
  complain(reason);
}

async function show(refreshing = false) {
  const mine = ++latest;
  clearTimeout(timer);
  const signedIn = session.token() !== null;
  find("nav").hidden = !signedIn;
  find("#sign-in").hidden = signedIn;
  if (!refreshing) {
    find("main").replaceChildren();
  }
  if (!signedIn) {
    find("#token").focus();
    return;
  }
  const [, asked, query] = /^#\/(\w+)\??(.*)/.exec(location.hash) ?? [];
  const name = PAGES.has(asked) ? asked : "tables";
  for (const tab of document.querySelectorAll("nav a")) {
    tab.ariaCurrent = tab.hash === `#/${name}` ? "page" : null;
  }
  const { content, problem } = await PAGES.get(name)(Object.fromEntries(new URLSearchParams(query)))
    .then((parts) => ({ content: element("main", {}, parts) }), (failure) => ({ problem: failure }));
  if (mine !== latest) {
    return;
  }
  if (problem?.status === 401) {
    signOut(problem.message);
    return;
  }
  complain(problem?.message ?? "");
  if (content && !(refreshing && (busy() || content.isEqualNode(find("main"))))) {
    find("main").replaceWith(content);
  }
  refreshLater();
}

/** Whether replacing the page would take away what the user is typing or copying. */
function busy() {
  const typed = [...document.querySelectorAll("main input")].some((box) => box.value !== box.defaultValue);
  return typed || find("main :focus") !== null || !getSelection().isCollapsed;
}

function refreshLater() {
  timer = setTimeout(() => (find("#live").checked && !document.hidden ? show(true) : refreshLater()), REFRESH_MS);
}

async function signIn(event) {
  event.preventDefault();
  const token = find("#token").value.trim();
  if (!/^[\w.-]+$/.test(token)) {
    complain("That is not a token.");
    return;
  }
  // Only an admin may list devices. If that service is down, the pages of the others still serve.
  const problem = await get("/v1/devices", { limit: 1 }, token).then(() => null, (failure) => failure);
  if (problem?.status === 401 || problem?.status === 403) {
    complain(problem.status === 403 ? "That is not an admin token." : problem.message);
    return;
  }
  find("#token").value = "";
  session.open(token);
  show();
}

find("#sign-in").addEventListener("submit", signIn);
find("#sign-out").addEventListener("click", () => signOut(""));
addEventListener("hashchange", () => show());
show();
