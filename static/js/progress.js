// Reloads the page once the work that it waits for has ended.
const address = document.currentScript.dataset.poll;
setInterval(async () => {
  const response = await fetch(address).catch(() => null);
  if (response?.ok && (await response.json()).finished) location.reload();
}, 1500);
