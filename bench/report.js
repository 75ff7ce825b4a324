/** Other programs only ever add time, so a low quantile is steadier than the median, and less lucky than the least. */
function lowerQuartile(samples) {
  return samples.toSorted((a, b) => a - b)[samples.length >> 2];
}

function geometricMean(ratios) {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

/** A Markdown table from `samples[row][library]`: each time, and its speed against the row's fastest peer. */
export function report(samples, libraries, peers) {
  const rows = Object.entries(samples).map(([name, byLibrary]) => {
    const times = libraries.map((library) => lowerQuartile(byLibrary[library]));
    const fastest = Math.min(...peers.map((peer) => lowerQuartile(byLibrary[peer])));
    return { name, times, speeds: times.map((time) => fastest / time) };
  });
  const means = libraries.map((_, column) => geometricMean(rows.map(({ speeds }) => speeds[column])));
  return table([
    ["µs (speed)", ...libraries],
    ["---", ...libraries.map(() => "---:")],
    ...rows.map(({ name, times, speeds }) => [
      name,
      ...times.map((time, column) => `${time.toFixed(time < 10 ? 2 : 0)} (${speeds[column].toFixed(2)})`),
    ]),
    ["Geometric mean", ...means.map((mean) => mean.toFixed(2))],
  ]);
}

function table(lines) {
  const widths = lines[0].map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]));
  return lines.map((cells) => `| ${cells.map(pad).join(" | ")} |`).join("\n");
}
