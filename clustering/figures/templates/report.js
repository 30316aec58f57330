const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const charts = all(".chart");
const dark = matchMedia("screen and (prefers-color-scheme: dark)");
const ink = (onPaper) => (dark.matches && !onPaper ? "#e8eaee" : "#1f2430");
const recolour = (onPaper) => charts.forEach((chart) => Plotly.relayout(chart, { "font.color": ink(onPaper) }));

for (const chart of charts) {
  const { data, layout } = JSON.parse(chart.querySelector("script").textContent);
  layout.font = { color: ink(), family: getComputedStyle(chart).fontFamily };
  layout.modebar = { bgcolor: "rgba(0,0,0,0)", color: "#8a8f98", activecolor: "#2b8fcb" };
  Plotly.newPlot(chart, data, layout, {
    responsive: true,
    displaylogo: false,
    doubleClick: "reset",
    modeBarButtons: [["zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"]],
  });
}
dark.onchange = () => recolour();

let folded = [];
addEventListener("beforeprint", () => {
  recolour(true);
  for (const chart of charts) {
    const svgs = all(".main-svg", chart);
    const [width, height] = ["width", "height"].map((side) => svgs[0].getAttribute(side));
    chart.style.setProperty("--shape", `${width} / ${height}`);
    svgs.forEach((svg) => svg.setAttribute("viewBox", `0 0 ${width} ${height}`));
  }
  folded = all("details:not([open])");
  folded.forEach((part) => (part.open = true));
});
addEventListener("afterprint", () => {
  all(".main-svg").forEach((svg) => svg.removeAttribute("viewBox"));
  folded.forEach((part) => (part.open = false));
  recolour();
});

all("th").forEach((heading, column) => {
  heading.onclick = () => {
    const sign = heading.getAttribute("aria-sort") === "descending" ? 1 : -1;
    all("th").forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const key = (row) => {
      const cell = row.cells[column];
      return cell.querySelector("bdi")?.textContent ?? parseFloat(cell.textContent.replaceAll(",", ""));
    };
    const order = (a, b) =>
      typeof a === "string" ? sign * a.localeCompare(b) : isNaN(a) - isNaN(b) || sign * (a - b);
    document.querySelector("tbody").append(...all("tbody tr").sort((a, b) => order(key(a), key(b))));
  };
});
