// The page works without this. It makes each table one Tab stop, with the arrow keys inside.
const steps = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

for (const table of document.querySelectorAll(".comparison table")) {
  const rows = [...table.rows]
    .map((row) => [...row.querySelectorAll("td")])
    .filter((cells) => cells.length);
  let current = rows[0][0];
  for (const cell of rows.flat()) cell.tabIndex = cell === current ? 0 : -1;

  table.addEventListener("focusin", ({ target }) => {
    current.tabIndex = -1;
    current = target;
    current.tabIndex = 0;
  });
  table.addEventListener("keydown", (event) => {
    if (event.key === "Escape") current.blur();
    if (!(event.key in steps)) return;
    const [down, across] = steps[event.key];
    const row = rows.findIndex((cells) => cells.includes(current));
    rows[row + down]?.[rows[row].indexOf(current) + across]?.focus();
    event.preventDefault();
  });
}

// Not every browser unfolds a table for a link into it, or for printing.
function unfoldTarget() {
  const target = document.getElementById(location.hash.slice(1));
  const folded = target?.closest("details:not([open])");
  if (!folded) return;
  folded.open = true;
  target.scrollIntoView();
}
addEventListener("hashchange", unfoldTarget);
unfoldTarget();
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
});
