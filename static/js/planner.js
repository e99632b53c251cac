// Lists materials while the visitor types. Without this, the Find button does the same.
const address = document.currentScript.dataset.matches;
for (const box of document.querySelectorAll("[data-surface]")) {
  const list = document.getElementById(`matches-${box.dataset.surface}`);
  let timer;
  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const q = box.value;
      const response = await fetch(`${address}?${new URLSearchParams({ surface: box.dataset.surface, q })}`).catch(() => null);
      const found = response?.ok ? await response.text() : "";
      if (q === box.value) list.innerHTML = found;
    }, 250);
  });
}
