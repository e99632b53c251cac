// Fetches a document only when its reader is first opened.
for (const reader of document.querySelectorAll("details[data-reader]")) {
  reader.addEventListener("toggle", () => {
    const waiting = reader.querySelector("template");
    if (reader.open) waiting?.replaceWith(waiting.content);
  });
}
