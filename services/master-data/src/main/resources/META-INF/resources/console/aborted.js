import { get } from "./api.js";
import { badge, code, lines, link, pager, quiet, search, table, title } from "./dom.js";
import { literal, time } from "./format.js";

function conflict({ table: name, key, column, seen, wanted, master }) {
  const row = Object.entries(key ?? {}).map(([part, value]) => `${part} = ${literal(value)}`).join(", ");
  const values = column ? `\n${column}: saw ${literal(seen)}, wanted ${literal(wanted)}, master had ${literal(master)}` : "";
  return code(`${name} (${row})${values}`);
}

export async function aborted(query) {
  const page = await get("/v1/outcomes", { aborted: true, device: query.device, before: query.before, limit: 100 });
  return [
    title("Aborted transactions"),
    search("aborted", "device", "Device id", query.device),
    table(page.outcomes, {
      "Device": ({ device, tid, at }) => lines([link(device, "devices", { id: device }), quiet(`transaction ${tid}`), quiet(time(at))]),
      "Reason": (outcome) => lines([[badge(outcome.code, "bad"), " ", outcome.reason], ...(outcome.conflicts ?? []).map(conflict)]),
      "Statements": ({ statements }) => lines((statements ?? []).map(code)),
    }, "No transaction was aborted."),
    pager("aborted", query, "before", page.next),
  ];
}
