// The tab-separated text in which spreadsheets put cells on the clipboard.

export function toTsv(table) {
  const field = (text) => (/[\t\r\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return table.map((cells) => `${cells.map(field).join("\t")}\r\n`).join("");
}

export function fromTsv(clipboard) {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const field = /(?:"([^"]*(?:""[^"]*)*)"|([^\t\n]*))(\t|\n|$)/y;
  const table = [[]];
  for (;;) {
    const [whole, quoted, plain, end] = field.exec(text);
    // Excel leaves a cell's own quotation marks as they are unless the cell needs wrapping.
    const wrapped = quoted !== undefined && /[\t\n"]/.test(quoted);
    table.at(-1).push(wrapped ? quoted.replaceAll('""', '"') : (plain ?? whole.slice(0, quoted.length + 2)));
    if (!end) return table;
    if (end === "\n") table.push([]);
  }
}
