// The pages read without this script: a cell then links to its row in the ledger.
const ledger = document.querySelector(".ledger");
if (ledger) {
  const form = ledger.querySelector("form");
  const rows = [...ledger.querySelectorAll("tbody tr")];
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    const { search, paper, verdict } = Object.fromEntries(new FormData(form));
    const words = search.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = row.textContent.toLowerCase();
      row.hidden = !(
        words.every((word) => text.includes(word)) &&
        ["", row.dataset.paper].includes(paper) &&
        ["", row.dataset.verdict].includes(verdict)
      );
    }
    form.querySelector("output").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  });

  const dialog = document.querySelector("dialog");
  const headings = [...ledger.querySelectorAll("th")];
  document.addEventListener("click", (event) => {
    const cell = event.target.closest("a.cell");
    if (cell) {
      event.preventDefault();
      const row = document.getElementById(decodeURIComponent(cell.hash.slice(1)));
      const entries = [...row.cells].flatMap((value, index) => {
        const [term, detail] = ["dt", "dd"].map((tag) => document.createElement(tag));
        term.textContent = headings[index].textContent;
        detail.append(...value.cloneNode(true).childNodes);
        return value.textContent ? [term, detail] : [];
      });
      dialog.querySelector("dl").replaceChildren(...entries);
      dialog.showModal();
    } else if (event.target === dialog || event.target.closest("dialog a")) {
      dialog.close();
    }
  });
}
addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll("details")) folded.open = true;
});
