export function median(values) {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** As Markdown, which is how the figures stand in the docs. */
export function printTable(heading, rows) {
  const cells = [heading, ...rows].map((row) =>
    row.map((cell) => (typeof cell === "number" ? cell.toLocaleString("en") : cell)),
  );
  const widths = heading.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row) =>
    `| ${row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[column]))).join(" | ")} |`;
  const rule = widths.map((width, column) => (column ? ":" : "").padStart(width, "-"));
  console.log(`${[cells[0], rule, ...cells.slice(1)].map(line).join("\n")}\n`);
}
