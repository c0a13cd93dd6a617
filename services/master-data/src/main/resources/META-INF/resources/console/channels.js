import { get, path } from "./api.js";
import { badge, code, element, facts, heading, lines, link, note, quiet, table, title } from "./dom.js";
import { bytes, count, duration } from "./format.js";

const tablesOf = (channel) => lines(channel.tables.map((id) =>
  [link(id, "tables", { id }), " ", channel.suspended?.includes(id) ? badge("suspended", "bad") : null]));
const period = ({ settings }) => duration(settings.periodMillis / 1000);
const mode = ({ settings }) => settings.mode.toLowerCase();

export async function channels({ name }) {
  if (name) {
    return oneChannel(name);
  }
  const listing = await get("/v1/channels");
  return [
    title("Channels"),
    table(listing.channels, {
      "Channel": (channel) => link(channel.name, "channels", { name: channel.name }),
      "Tables": tablesOf,
      "Mode": mode,
      "#Period": period,
      "#Reports": ({ reports }) => count(reports),
      "#Leases": ({ leases }) => count(leases),
    }, "There is no channel. Use roamcache channel create."),
  ];
}

async function oneChannel(name) {
  const [channel, { items }, air] = await Promise.all([
    get(path`/v1/channels/${name}/status`),
    get(path`/v1/channels/${name}/items`, { limit: 100 }),
    // Another service answers this, and the rest of the page is of use without it.
    get(path`/v1/air/${name}/status`).then(cycle, (problem) => note(problem.message)),
  ]);
  return [
    title(name),
    facts({
      "Tables": tablesOf(channel),
      "Mode": mode(channel),
      "Period": period(channel),
      "Hot above": Number.isInteger(channel.hotAbove) ? `${count(channel.hotAbove)} holders` : "never",
      "Position": code(channel.position),
    }),
    heading("Current cycle"),
    air,
    heading("Most held items"),
    table(items, {
      "Table": (item) => item.table,
      "Key": ({ key }) => code(key),
      "Changes are reported": ({ hot }) => (hot ? badge("hot: at once", "warn") : quiet("cold: each period")),
      "#Holders": ({ holders }) => count(holders),
      "": ({ holders }) => element("meter", { max: items[0].holders, value: holders }),
    }, "No device holds an item."),
  ];
}

function cycle({ cycle: last, stretches, waiting, missedDeadlines }) {
  if (!last) {
    return note("No cycle yet: one is sent when a device asks for an item.");
  }
  const total = (kind) => stretches.filter((part) => part.kind === kind).reduce((sum, part) => sum + part.buckets, 0);
  const bar = stretches.map(({ kind, buckets }) => {
    const part = element("span", { className: kind, title: `${buckets} ${kind} buckets` }, buckets);
    part.style.flexGrow = buckets;
    return part;
  });
  return [
    facts({
      "Size": bytes((total("index") + total("data")) * last.layout.bucketBytes),
      "Time on the air": duration(last.millis / 1000),
      "Updated items": count(last.updated),
      "Requested items": count(last.requested),
      "Still waiting": count(waiting),
      "Missed deadlines": count(missedDeadlines),
    }),
    element("div", { className: "card padded" },
      element("div", { className: "cycle" }, bar),
      badge(`index: ${total("index")}`, "index"), " ", badge(`data: ${total("data")}`, "data"), " ",
      quiet(`buckets of ${bytes(last.layout.bucketBytes)}, in the order they are sent`)),
  ];
}
