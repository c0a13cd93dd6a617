import { get, path } from "./api.js";
import { badge, code, facts, heading, link, pager, search, table, title } from "./dom.js";
import { count, duration, predicate, time } from "./format.js";

const lag = ({ queueDepth, lagSeconds, partlyCounted }) => {
  if (queueDepth === 0) {
    return partlyCounted ? "unknown" : "up to date";
  }
  return badge(duration(lagSeconds), lagSeconds > 30 ? "warn" : "");
};

const queued = ({ queueDepth, partlyCounted }) => count(queueDepth) + (partlyCounted ? "+" : "");

export async function devices(query) {
  if (query.id) {
    return oneDevice(query.id);
  }
  const page = await get("/v1/devices", { after: query.after, prefix: query.prefix, limit: 100 });
  return [
    title("Devices"),
    search("devices", "prefix", "Device id, or its start", query.prefix),
    table(page.devices, {
      "Device": ({ id }) => link(id, "devices", { id }),
      "Last seen": ({ seenAt }) => time(seenAt),
      "#Stores": ({ stores }) => count(stores),
      "#Segments": ({ segments }) => count(segments),
      "#Queued": queued,
      "#Lag": lag,
    }, query.prefix ? "No device's id starts so." : "No device has subscribed to anything."),
    pager("devices", query, "after", page.next),
  ];
}

async function oneDevice(id) {
  const device = await get(path`/v1/devices/${id}`);
  return [
    title(id),
    link("Its aborted transactions", "aborted", { device: id }),
    device.stores.map((store) => [
      heading(`Store ${store.store}`),
      facts({
        "Last seen": time(store.seenAt),
        "Position": code(store.position),
        "Queued": queued(store),
        "Lag": lag(store),
      }),
      table(store.segments, {
        "Table": (segment) => link(segment.table, "tables", { id: segment.table }),
        "Rows": ({ where }) => code(predicate(where)),
        "Columns": ({ columns }) => columns.join(", "),
      }, "This store holds no segment."),
    ]),
  ];
}
