"use strict";
// Narrows the table of element types. Without this script, the controls stay hidden and every row shows.
(() => {
  const search = document.getElementById("search");
  const code = document.getElementById("code");
  const rows = Array.from(document.querySelectorAll("#elements tbody tr"), (row) => ({
    row,
    text: `${row.cells[0].textContent} ${row.cells[1].textContent}`.toLowerCase(),
    codes: row.dataset.codes.split(" "),
  }));

  function update() {
    const words = search.value.toLowerCase().split(/\s+/);
    let shown = 0;
    for (const { row, text, codes } of rows) {
      const hasCode = code.value === "" || codes.includes(code.value);
      row.hidden = !(hasCode && words.every((word) => text.includes(word)));
      shown += row.hidden ? 0 : 1;
    }
    document.getElementById("shown").value = `${shown} of ${rows.length}`;
  }

  // Not every browser opens the details around the target of a link.
  function openTarget() {
    const loss = document.getElementById(location.hash.slice(1))?.closest("details");
    if (loss) {
      loss.open = true;
      loss.scrollIntoView();
    }
  }

  search.addEventListener("input", update);
  code.addEventListener("input", update);
  addEventListener("hashchange", openTarget);
  document.getElementById("filter").hidden = false;
  update();
  openTarget();
})();
