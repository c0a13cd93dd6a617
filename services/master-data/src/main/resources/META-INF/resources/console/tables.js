import { get, path } from "./api.js";
import { badge, code, facts, heading, link, quiet, table, title } from "./dom.js";

const idPart = (name) => (/[."]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name);
const idOf = ({ schema, name }) => (schema === "public" ? [name] : [schema, name]).map(idPart).join(".");

function access({ writable, overwrite }) {
  return badge(writable ? `read, write${overwrite ? ", overwrite" : ""}` : "read", writable ? "warn" : "");
}

export async function tables({ id }) {
  if (id) {
    return oneTable(id);
  }
  const catalog = await get("/v1/tables");
  return [
    title("Tables"),
    table(catalog.tables, {
      "Table": (view) => link(idOf(view.table), "tables", { id: idOf(view.table) }),
      "Key": (view) => code(view.table.key.join(", ")),
      "#Columns": (view) => view.table.columns.length,
      "Devices may": access,
    }, "No table is published. Use roamcache import or roamcache publish."),
  ];
}

async function oneTable(id) {
  const published = await get(path`/v1/tables/${id}/definition`);
  const visible = published.visible ?? [];
  return [
    title(id),
    facts({
      "Rows a device may see": published.rule ? code(published.rule) : "all",
      "Devices may": access(published),
      "Revision": published.revision,
    }),
    heading("Columns"),
    table(published.table.columns, {
      "Name": ({ name }) => [code(name), " ", published.table.key.includes(name) ? badge("key") : null],
      "Type": ({ type }) => type.kind.toLowerCase() + (type.size > 0 ? `(${[type.size, type.scale].filter(Boolean)})` : ""),
      "NULL": ({ nullable }) => (nullable ? "allowed" : quiet("no")),
      "Offered to devices": ({ name }) => (visible.length === 0 || visible.includes(name) ? "yes" : badge("hidden")),
    }),
  ];
}
